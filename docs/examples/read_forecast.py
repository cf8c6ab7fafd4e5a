"""Print the zenith delays, in metres, from a forecast file or tile. See ../forecast-format.md; needs msgpack."""

import argparse
import hashlib
import math
import struct
from bisect import bisect_right
from datetime import datetime, timezone
from itertools import accumulate, product
from pathlib import Path
from typing import Any, BinaryIO

import msgpack

FILE, TILE = "tropo-delay-forecast", "tropo-delay-forecast-tile"
MAX_HEADER_BYTES = 65536
VERSIONS = (1, 2)
BYTES_BEFORE_TILES = 9  # The key `tiles`, and the head of its array.
TURNS = (-720, -360, 0, 360)
MAX_JOIN_MS = 24 * 3_600_000

Map = dict[str, Any]


def _read_entries(data: bytes) -> tuple[Map, int]:
    """A map's entries as far as its checksum, and the offset at which they end."""
    unpacker = msgpack.Unpacker()
    unpacker.feed(data)
    entries: Map = {}
    try:
        unpacker.read_map_header()
        while "checksum" not in entries:
            key = unpacker.unpack()
            entries[key] = unpacker.unpack()
            if entries.get("format") not in (FILE, TILE) or entries.get("formatVersion", 1) not in VERSIONS:
                break
        end = unpacker.tell()
    except (ValueError, TypeError, msgpack.OutOfData) as error:
        raise ValueError("not a forecast, or one that is cut short or damaged") from error
    if entries.get("format") not in (FILE, TILE):
        raise ValueError("not a forecast")
    if entries.get("formatVersion") not in VERSIONS:
        raise ValueError(f"format version {entries.get('formatVersion')!r} is not supported, only 1 and 2")
    if hashlib.sha256(data[: end - 32]).digest() != entries["checksum"]:
        raise ValueError("the forecast is damaged: a checksum does not match")
    return entries, end


def tile_index(latitude: float, longitude: float) -> int:
    if not (-90 <= latitude <= 90 and -180 <= longitude <= 360):
        raise ValueError(f"{latitude}, {longitude} is not a latitude and a longitude")
    return 72 * min(math.floor(latitude) // 5 + 18, 35) + math.floor(longitude) // 5 % 72


def _holds(area: Map | None, latitude: float, longitude: float) -> bool:
    return area is None or (
        area["south"] <= latitude <= area["north"]
        and any(area["west"] + turn <= longitude <= area["east"] + turn for turn in TURNS)
    )


def _tile_numbers(area: Map | None) -> list[int]:
    """The tiles that a run over this area has, in the order in which they are stored."""
    if area is None:
        return list(range(2592))
    rows = [r for r in range(36) if area["north"] >= 5 * r - 90 and area["south"] < 5 * r - 85]
    columns = [
        c for c in range(72) if any(area["east"] + turn >= 5 * c and area["west"] + turn < 5 * c + 5 for turn in TURNS)
    ]
    return [72 * row + column for row, column in product(rows, columns)]


def read_runs(file: BinaryIO) -> list[Map]:
    """Each run's header, with the `offsets` of its tiles added. A file that is one tile gives that tile."""
    file.seek(0)
    if TILE.encode() in file.read(48):
        file.seek(0)
        return [_read_entries(file.read())[0]]
    runs: list[Map] = []
    start = 0
    while not runs or runs[-1].get("more"):
        file.seek(start)
        header, end = _read_entries(file.read(MAX_HEADER_BYTES))
        lengths = (length for length, _ in struct.iter_unpack("<I4s", header["index"]))
        offsets = list(accumulate(lengths, initial=start + end + BYTES_BEFORE_TILES))
        runs.append(header | {"offsets": offsets})
        start = offsets[-1]
    if file.seek(0, 2) != start:
        raise ValueError("the forecast is cut short or damaged: its size is not the one that its index gives")
    return runs


def _runs_at(file: BinaryIO, latitude: float, longitude: float) -> list[Map]:
    """The runs that hold a place, in order of their starts. Of those with the same start, only the one that wins."""
    runs = [run for run in read_runs(file) if _holds(run.get("area"), latitude, longitude)]
    if not runs:
        raise ValueError(f"{latitude}, {longitude} is outside the forecast's area")
    runs.sort(key=lambda run: (run["times"][0], -run.get("spacing", 1)))
    return list({run["times"][0]: run for run in runs}.values())


def read_tile(file: BinaryIO, latitude: float, longitude: float, run: Map | None = None) -> Map:
    """The tile for a place, from one of `read_runs`. By default that is the newest run that holds the place."""
    run = run or _runs_at(file, latitude, longitude)[-1]
    if run["format"] == TILE:
        return run
    number = tile_index(latitude, longitude)
    position = _tile_numbers(run.get("area")).index(number)
    length, checksum_start = struct.unpack_from("<I4s", run["index"], 8 * position)
    file.seek(run["offsets"][position])
    tile, _ = _read_entries(file.read(length))
    if not tile["checksum"].startswith(checksum_start):
        raise ValueError(f"the forecast is damaged: tile {number} is not the one that its index lists")
    return tile


def _weights(name: str, nodes: list[float], x: float) -> list[tuple[int, float]]:
    """The index and the weight of the nodes on either side."""
    if not nodes[0] <= x <= nodes[-1]:  # Also refuses NaN.
        raise ValueError(f"{name} {x} is outside the tile ({nodes[0]} to {nodes[-1]})")
    if len(nodes) == 1:
        return [(0, 1)]
    i = min(bisect_right(nodes, x) - 1, len(nodes) - 2)
    fraction = (x - nodes[i]) / (nodes[i + 1] - nodes[i])
    return [(i, 1 - fraction), (i + 1, fraction)]


def zenith(tile: Map, latitude: float, longitude: float, height: float, time: float) -> dict[str, float]:
    """`hydrostatic`, `wet` and `ground` in metres, for metres above sea level and Unix milliseconds."""
    longitude -= 360 * round((longitude - 5 * tile["column"]) / 360)
    rows, columns = len(tile["latitudes"]), len(tile["longitudes"])
    nodes = [
        (r * columns + c, w_r * w_c)
        for (r, w_r), (c, w_c) in product(
            _weights("latitude", tile["latitudes"], latitude), _weights("longitude", tile["longitudes"], longitude)
        )
    ]
    corners = [
        (t * rows * columns + node, w_t * w)
        for (t, w_t), (node, w) in product(_weights("time", tile["times"], time), nodes)
    ]

    def delay(table: Map) -> float:
        depth = len(table["heights"])
        logarithm = 0.0
        for h, w_h in _weights("height", table["heights"], height):
            stored = sum(w * struct.unpack_from("<H", table["values"], 2 * (at * depth + h))[0] for at, w in corners)
            logarithm += w_h * math.log1p(stored)
        return float(table["scale"]) * math.expm1(logarithm)

    ground = sum(w * struct.unpack_from("<h", tile["ground"], 2 * node)[0] for node, w in nodes)
    return {"hydrostatic": delay(tile["hydrostatic"]), "wet": delay(tile["wet"]), "ground": ground}


def zenith_at(file: BinaryIO, latitude: float, longitude: float, height: float, time: float) -> dict[str, float]:
    """As `zenith`, from the run that answers at that time, or between the two that are joined there."""

    def delays(run: Map, at: float) -> dict[str, float]:
        return zenith(read_tile(file, latitude, longitude, run), latitude, longitude, height, at)

    runs = _runs_at(file, latitude, longitude)
    started = bisect_right([run["times"][0] for run in runs], time)
    if started in (0, len(runs)):
        return delays(runs[max(started - 1, 0)], time)  # It refuses a time outside its steps.
    run, following = runs[started - 1 : started + 1]
    end = following["times"][0]
    last_step = max(step for step in run["times"] if step < end)
    if time <= last_step:
        return delays(run, time)
    if end - last_step > MAX_JOIN_MS:
        raise ValueError(f"time {time} is between two runs that are more than a day apart")
    earlier, later = delays(run, last_step), delays(following, end)
    share = (time - last_step) / (end - last_step)
    return {part: earlier[part] + share * (later[part] - earlier[part]) for part in earlier}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="a forecast file, or one tile")
    parser.add_argument("--latitude", type=float, required=True, help="degrees, negative in the south")
    parser.add_argument("--longitude", type=float, required=True, help="degrees east")
    parser.add_argument("--height", type=float, default=0, help="metres above sea level; default: 0")
    parser.add_argument("--date", type=datetime.fromisoformat, required=True, help="ISO 8601; UTC if it names no zone")
    args = parser.parse_args()
    time = 1000 * args.date.replace(tzinfo=args.date.tzinfo or timezone.utc).timestamp()
    try:
        with args.file.open("rb") as file:
            delays = zenith_at(file, args.latitude, args.longitude, args.height, time)
    except (OSError, ValueError) as error:
        parser.exit(2, f"{parser.prog}: {error}\n")
    print(f"hydrostatic {delays['hydrostatic']:.4f} wet {delays['wet']:.4f}")


if __name__ == "__main__":
    main()
