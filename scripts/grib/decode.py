"""What ecCodes reads from a GRIB2 file, as the oracle for our own reader.

    decode.py FILE            for each field, a line of JSON and then its values as 64-bit floats
    decode.py FILE --time N   the CPU milliseconds that decoding the first message takes, as the mean of N
"""

import calendar
import ctypes
import ctypes.util
import json
import sys
import time
from pathlib import Path

import eccodes
import numpy

MISSING = 1e300
KEYS = {
    "centre": "centre",
    "discipline": "discipline",
    "category": "parameterCategory",
    "number": "parameterNumber",
    "productTemplate": "productDefinitionTemplateNumber",
    "levelType": "typeOfFirstFixedSurface",
    "step": "forecastTime",
}
ANGLES = {
    "firstLatitude": "latitudeOfFirstGridPointInDegrees",
    "lastLatitude": "latitudeOfLastGridPointInDegrees",
    "firstLongitude": "longitudeOfFirstGridPointInDegrees",
    "lastLongitude": "longitudeOfLastGridPointInDegrees",
}


def identity_of(field):
    """Under the names of GribField. The step is right for files that count in hours, as GFS's do."""

    def whole(key):
        return eccodes.codes_get_long(field, key)

    identity = {name: whole(key) for name, key in KEYS.items()}
    identity["run"] = 1000 * calendar.timegm([whole(key) for key in "year month day hour minute second".split()])
    if not eccodes.codes_is_missing(field, "scaledValueOfFirstFixedSurface"):
        scaled = whole("scaledValueOfFirstFixedSurface")
        # ecCodes takes this for unsigned, where NCEP writes the level of -2 PVU with a sign bit.
        signed = scaled if scaled < 2**31 else 2**31 - scaled
        identity["levelValue"] = float(f"{signed}e{-whole('scaleFactorOfFirstFixedSurface')}")
    angles = {name: eccodes.codes_get_double(field, key) for name, key in ANGLES.items()}
    identity["grid"] = {"columns": whole("Ni"), "rows": whole("Nj"), **angles}
    return identity


def decoded_fields(path):
    """Each field's identity and values, with NaN for a missing point."""
    eccodes.codes_grib_multi_support_on()
    with open(path, "rb") as file:
        while field := eccodes.codes_grib_new_from_file(file):
            eccodes.codes_set_double(field, "missingValue", MISSING)
            values = eccodes.codes_get_values(field)
            yield identity_of(field), numpy.where(values == MISSING, numpy.nan, values)
            eccodes.codes_release(field)
        eccodes.codes_grib_multi_support_reset_file(file)


def milliseconds_to_decode(path, times):
    """Through the C library into one buffer, since the Python wrapper takes longer than the decoding."""
    library = ctypes.CDLL(ctypes.util.find_library("eccodes"))
    library.codes_handle_new_from_message.restype = ctypes.c_void_p
    message = Path(path).read_bytes()
    _, values = next(decoded_fields(path))
    buffer, count = ctypes.c_void_p(values.ctypes.data), ctypes.c_size_t(values.size)
    start = time.process_time()
    for _ in range(times):
        field = ctypes.c_void_p(library.codes_handle_new_from_message(None, message, ctypes.c_size_t(len(message))))
        if library.codes_get_double_array(field, b"values", buffer, ctypes.byref(count)):
            raise RuntimeError(f"ecCodes could not decode {path}")
        library.codes_handle_delete(field)
    return 1000 * (time.process_time() - start) / times


if __name__ == "__main__":
    if sys.argv[2:3] == ["--time"]:
        print(milliseconds_to_decode(sys.argv[1], int(sys.argv[3])))
    else:
        for identity, values in decoded_fields(sys.argv[1]):
            sys.stdout.buffer.write(json.dumps(identity).encode() + b"\n" + values.tobytes())
