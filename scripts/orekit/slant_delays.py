"""Loads a VMF3 grid with Orekit, and prints its slant delays in metres: slant_delays.py GRID TIME < request.json

The request has "elevations", and "places" as [latitude, longitude, ellipsoidal height], in degrees and metres.
The reply has a list of delays for each place.
"""

import json
import math
import sys

import orekit_jpype

orekit_jpype.initVM()

from java.io import FileInputStream
from org.orekit.bodies import GeodeticPoint
from org.orekit.models.earth.troposphere import (
    ConstantAzimuthalGradientProvider,
    ConstantTroposphericModel,
    ConstantViennaAProvider,
    TroposphericDelay,
    ViennaACoefficients,
    ViennaModelCoefficientsLoader,
    ViennaModelType,
    ViennaThree,
)
from org.orekit.time import AbsoluteDate, TimeScalesFactory
from org.orekit.utils import TrackingCoordinates


def height_term(elevation):
    """What a kilometre of height adds to the hydrostatic factor (Niell 1996). Orekit leaves it to its caller."""
    a, b, c = 2.53e-5, 5.49e-3, 1.14e-3
    sin = math.sin(elevation)
    return 1 / sin - (1 + a / (1 + b / (1 + c))) / (sin + a / (sin + b / (sin + c)))


def slant_delays(path, time, latitude, longitude, height, elevations):
    point = GeodeticPoint(math.radians(latitude), math.radians(longitude), float(height))
    loader = ViennaModelCoefficientsLoader(math.radians(latitude), math.radians(longitude), ViennaModelType.VIENNA_THREE)
    stream = FileInputStream(path)
    loader.loadData(stream, path)
    stream.close()
    zhd, zwd = loader.getZenithDelay()
    # TAI needs no table of leap seconds, and the seconds do not matter to a yearly wave.
    scale = TimeScalesFactory.getTAI()
    model = ViennaThree(
        ConstantViennaAProvider(ViennaACoefficients(*loader.getA())),
        ConstantAzimuthalGradientProvider(None),
        ConstantTroposphericModel(TroposphericDelay(zhd, zwd, zhd, zwd)),
        scale,
    )
    for elevation in map(math.radians, elevations):
        hydrostatic, wet = model.mappingFactors(TrackingCoordinates(0.0, elevation, 0.0), point, AbsoluteDate(time, scale))
        yield zhd * (hydrostatic + height_term(elevation) * height / 1000) + zwd * wet


def main():
    path, time = sys.argv[1:]
    request = json.load(sys.stdin)
    json.dump([list(slant_delays(path, time, *place, request["elevations"])) for place in request["places"]], sys.stdout)


main()
