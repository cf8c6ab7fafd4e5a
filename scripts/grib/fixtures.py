"""Makes the GRIB reader's fixtures from invented values, with what ecCodes decodes from them.

ecCodes 2.28 writes complex packing only as one group without differences, so NCEP's g2c encodes the rest.

    /usr/bin/python3 -B scripts/grib/fixtures.py      (on Debian, with python3-eccodes and libg2c-dev)
"""

import ctypes
import ctypes.util
import json
from pathlib import Path

import eccodes
import numpy

from decode import decoded_fields

FOLDER = Path(__file__).parents[2] / "test/forecast/grib/fixtures"
COLUMNS, ROWS = 18, 10
MISSING, ALSO_MISSING = 9999, 9998

point = numpy.arange(COLUMNS * ROWS)
WAVES = 260 + 30 * numpy.sin(point / 23) + numpy.cos(point * point) * (point % 60 > 25)
WAVES[100:140] = 255
HOLES = numpy.where((point < 3) | (point % 17 == 5) | ((point > 50) & (point < 95)), MISSING, WAVES)
TWO_KINDS = numpy.where((point % 31 == 9) | (point > 150), ALSO_MISSING, HOLES)


def by_eccodes(values, packing, **keys):
    message = eccodes.codes_grib_new_from_samples("regular_ll_pl_grib2")
    settings = {
        "centre": 7,
        "dataDate": 20240229,
        "dataTime": 1800,
        "forecastTime": 27,
        "level": 850,
        "Ni": COLUMNS,
        "Nj": ROWS,
        "latitudeOfFirstGridPointInDegrees": 90,
        "latitudeOfLastGridPointInDegrees": -90,
        "longitudeOfFirstGridPointInDegrees": 0,
        "longitudeOfLastGridPointInDegrees": 340,
        "iDirectionIncrementInDegrees": 20,
        "jDirectionIncrementInDegrees": 20,
    }
    for key, value in settings.items():
        eccodes.codes_set(message, key, value)
    eccodes.codes_set_values(message, WAVES)
    for key, value in {"packingType": packing, "bitsPerValue": 12, **keys}.items():
        eccodes.codes_set(message, key, value)
    eccodes.codes_set_values(message, values)
    return eccodes.codes_get_message(message)


def by_ncep(*fields, order=2, missing_codes=0, bitmap=False, decimals=2, binary=0):
    """One message. With a bitmap, each field after the first refers to the first's."""
    g2c = ctypes.CDLL(ctypes.util.find_library("g2c"))
    long = ctypes.c_long

    def longs(*values):
        return (long * len(values))(*map(int, values))

    def float_bits(value):
        return numpy.float32(value).view(numpy.int32)

    message = ctypes.create_string_buffer(100_000)
    g2c.g2_create(message, longs(0, 2), longs(7, 0, 2, 1, 1, 2024, 2, 29, 18, 0, 0, 0, 1))
    grid = longs(6, 0, 0, 0, 0, 0, 0, COLUMNS, ROWS, 0, 0, 90e6, 0, 48, -90e6, 340e6, 20e6, 20e6, 0)
    g2c.g2_addgrid(message, longs(0, point.size, 0, 0, 0), grid, None, long(0))
    for i, values in enumerate(fields):
        product = longs(2, 2 + i, 2, 0, 96, 0, 0, 1, 27, 100, 0, 85000, 255, 0, 0)
        substitutes = map(float_bits, (MISSING, ALSO_MISSING))
        packing = longs(0, binary, decimals, 0, 0, 1, missing_codes, *substitutes, *[0] * 7, order, 0)
        floats = (ctypes.c_float * point.size)(*values)
        indicator = (254 if i else 0) if bitmap else 255
        g2c.g2_addfield(
            *(message, long(0), product, None, long(0)),
            *(long(3 if order else 2), packing, floats, long(point.size)),
            *(long(indicator), longs(*(values != MISSING))),
        )
    length = g2c.g2_gribend(message)
    return message.raw[:length]


def sample(name, **keys):
    message = eccodes.codes_grib_new_from_samples(name)
    for key, value in keys.items():
        eccodes.codes_set(message, key, value)
    return eccodes.codes_get_message(message)


NORTHWARDS = {"jScansPositively": 1, "latitudeOfFirstGridPointInDegrees": -90, "latitudeOfLastGridPointInDegrees": 90}

READ = {
    "simple": by_eccodes(WAVES, "grid_simple"),
    "simple-wide": by_eccodes(-WAVES, "grid_simple", bitsPerValue=31),
    "simple-constant": by_eccodes(WAVES * 0 + 101325, "grid_simple"),
    "simple-northwards": by_eccodes(WAVES, "grid_simple", **NORTHWARDS),
    "one-group": by_eccodes(WAVES, "grid_complex"),
    "one-group-bitmap": by_eccodes(HOLES, "grid_complex_spatial_differencing", bitmapPresent=1),
    "complex": by_ncep(WAVES, order=0),
    "complex-missing": by_ncep(HOLES, order=0, missing_codes=1),
    "first-order": by_ncep(WAVES, order=1),
    "second-order": by_ncep(WAVES),
    "second-order-scaled": by_ncep(1000 * (WAVES - 270), decimals=-1, binary=2),
    "second-order-constant": by_ncep(WAVES * 0 + 7, decimals=0),
    "second-order-missing": by_ncep(HOLES, missing_codes=1),
    "second-order-two-missing": by_ncep(TWO_KINDS, missing_codes=2),
    "two-fields": by_ncep(HOLES, numpy.where(HOLES == MISSING, MISSING, -WAVES), bitmap=True),
}

# ecCodes 2.28 reads this as 0.075.
MISREAD = {"constant-with-decimals": by_ncep(WAVES * 0 + 7.5)}

REFUSED = {
    "ccsds": by_eccodes(WAVES, "grid_ccsds"),
    "jpeg": by_eccodes(WAVES, "grid_jpeg"),
    "ieee": by_eccodes(WAVES, "grid_ieee"),
    "lambert": sample("GRIB2", gridDefinitionTemplateNumber=30),
    "polar": sample("polar_stereographic_pl_grib2"),
    "gaussian": sample("regular_gg_pl_grib2"),
    "edition-1": sample("GRIB1"),
}

for name, message in {**READ, **MISREAD, **REFUSED}.items():
    (FOLDER / f"{name}.grib2").write_bytes(message)

lines = []
for name in READ:
    fields = [
        {**identity, "values": [None if numpy.isnan(value) else float(f"{value:.13g}") for value in values]}
        for identity, values in decoded_fields(FOLDER / f"{name}.grib2")
    ]
    lines.append(f'"{name}":{json.dumps(fields, separators=(",", ":"))}')
(FOLDER / "decoded.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
