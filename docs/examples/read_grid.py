"""Print a range error, in metres, from a tropo-delay grid. See ../grid-format.md; needs msgpack."""

import argparse
import hashlib
import math
import struct
from bisect import bisect_right
from itertools import product
from pathlib import Path
from typing import Any, NoReturn

import msgpack

SEASONS = ("winter", "spring", "summer", "fall")
ELEVATION_TYPES = ("apparent", "geometric")


def _weights(table: dict[str, Any], name: str, x: float, slack: float = 0) -> list[tuple[int, float]]:
    """The index and Lagrange weight of four nodes. x may be up to `slack` below the axis."""
    nodes, breaks = table["axes"][name]["nodes"], table["axes"][name]["breaks"]
    if not nodes[0] - slack <= x <= nodes[-1]:  # Also refuses NaN.
        label = {"latitude": "absolute latitude", "elevation": f"{table['elevationType']} elevation"}.get(name, name)
        raise ValueError(f"{label} {x} is outside the grid ({nodes[0]} to {nodes[-1]})")
    cell = min(max(bisect_right(nodes, x) - 1, 0), len(nodes) - 2)
    ends = [0, *map(nodes.index, breaks), len(nodes) - 1]
    stretch = bisect_right(ends, cell)
    start = min(max(cell - 1, ends[stretch - 1]), ends[stretch] - 3)
    four = range(start, start + 4)
    return [(j, math.prod((x - nodes[k]) / (nodes[j] - nodes[k]) for k in four if k != j)) for j in four]


def _look_up(
    table: dict[str, Any], t: int, latitude: float, height: float, elevation: float, slack: float = 0
) -> float:
    n_l, n_h, n_e = (len(table["axes"][name]["nodes"]) for name in ("latitude", "height", "elevation"))
    v = 0.0
    for (l, w_l), (h, w_h), (e, w_e) in product(
        _weights(table, "latitude", abs(latitude)),
        _weights(table, "height", height),
        _weights(table, "elevation", elevation, slack),
    ):
        index = ((t * n_l + l) * n_h + h) * n_e + e
        v += struct.unpack_from("<H", table["values"], 2 * index)[0] * w_l * w_h * w_e
    return float(table["offset"] + table["scale"] * v) / float(elevation + table["elevationOffset"])


class Grid:
    """One grid file. A file or an input that the format refuses raises ValueError."""

    def __init__(self, path: str | Path) -> None:
        data = Path(path).read_bytes()
        try:
            grid = msgpack.unpackb(data)
        except ValueError as error:
            raise ValueError("not a grid file, or a damaged one: invalid MessagePack") from error
        if not isinstance(grid, dict) or grid.get("format") != "tropo-delay-grid":
            raise ValueError("not a grid file: its format is not tropo-delay-grid")
        if grid.get("formatVersion") != 1:
            raise ValueError(f"format version {grid.get('formatVersion')!r} is not supported, only 1")
        if hashlib.sha256(data[:-32]).digest() != data[-32:]:
            raise ValueError("the grid file is damaged: its checksum does not match")
        self._grid: dict[str, Any] = grid

    def range_error(
        self, *, elevation: float, latitude: float, time: str | int, height: float = 0, elevation_type: str = "apparent"
    ) -> float:
        """Metres, for degrees, metres above sea level and a `time` that is a local season or a month, 1 to 12."""
        times, table = self._grid["times"], self._grid["rangeError"]
        if time not in times:
            raise ValueError(f"{time!r} is neither a season ({', '.join(SEASONS)}) nor a month (1 to 12)")
        if elevation_type not in ELEVATION_TYPES:
            raise ValueError(f"elevation type {elevation_type!r} is neither apparent nor geometric")
        if latitude < 0 and not isinstance(time, str):
            time = (time + 5) % 12 + 1
        t = times.index(time)
        if elevation_type == table["elevationType"]:
            return _look_up(table, t, latitude, height, elevation)
        elevation += _look_up(self._grid["refraction"], t, latitude, height, elevation)
        return _look_up(table, t, latitude, height, min(elevation, 90), slack=0.0005)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}\n")  # One line, without the usage.


def main() -> None:
    parser = _Parser(description=__doc__)
    parser.add_argument("file", help="a grid, such as grids/altshuler.bin")
    parser.add_argument("--elevation", type=float, required=True, help="degrees")
    parser.add_argument("--elevation-type", choices=ELEVATION_TYPES, default="apparent", help="default: apparent")
    parser.add_argument("--latitude", type=float, required=True, help="degrees, negative in the south")
    parser.add_argument("--height", type=float, default=0, help="metres above sea level; default: 0")
    time = parser.add_mutually_exclusive_group(required=True)
    time.add_argument("--season", dest="time", choices=SEASONS, help="the local season")
    time.add_argument("--month", dest="time", type=int, metavar="MONTH", help="1 to 12")
    args = vars(parser.parse_args())
    try:
        print(f"{Grid(args.pop('file')).range_error(**args):.4f}")
    except (OSError, ValueError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
