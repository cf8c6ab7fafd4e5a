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
BEFORE_TILES = b"\xa5tiles\xdc\x0a\x20"


def _read_entries(data: bytes) -> tuple[dict[str, Any], int]:
    """A map's entries as far as its checksum, and the offset at which they end."""
    unpacker = msgpack.Unpacker()
    unpacker.feed(data)
    entries: dict[str, Any] = {}
    try:
        unpacker.read_map_header()
        while "checksum" not in entries:
            key = unpacker.unpack()
            entries[key] = unpacker.unpack()
            if entries.get("format") not in (FILE, TILE) or entries.get("formatVersion", 1) != 1:
                break
        end = unpacker.tell()
    except (ValueError, TypeError, msgpack.OutOfData) as error:
        raise ValueError("not a forecast, or one that is cut short or damaged") from error
    if entries.get("format") not in (FILE, TILE):
        raise ValueError("not a forecast")
    if entries.get("formatVersion") != 1:
        raise ValueError(f"format version {entries.get('formatVersion')!r} is not supported, only 1")
    if hashlib.sha256(data[: end - 32]).digest() != entries["checksum"]:
        raise ValueError("the forecast is damaged: a checksum does not match")
    return entries, end


def tile_index(latitude: float, longitude: float) -> int:
    if not (-90 <= latitude <= 90 and -180 <= longitude <= 360):
        raise ValueError(f"{latitude}, {longitude} is not a latitude and a longitude")
    return 72 * min(math.floor(latitude) // 5 + 18, 35) + math.floor(longitude) // 5 % 72


def read_tile(file: BinaryIO, latitude: float, longitude: float) -> dict[str, Any]:
    """The tile for a place, by two reads from a whole file. A file that is one tile gives that tile."""
    start = file.read(MAX_HEADER_BYTES)
    if TILE.encode() in start[:48]:
        return _read_entries(start + file.read())[0]
    header, end = _read_entries(start)
    index = list(struct.iter_unpack("<I4s", header["index"]))
    offsets = list(accumulate((length for length, _ in index), initial=end + len(BEFORE_TILES)))
    if file.seek(0, 2) != offsets[-1]:
        raise ValueError("the forecast is cut short or damaged: its size is not the one that its index gives")
    number = tile_index(latitude, longitude)
    length, checksum_start = index[number]
    file.seek(offsets[number])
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


def zenith(tile: dict[str, Any], latitude: float, longitude: float, height: float, time: float) -> dict[str, float]:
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

    def delay(table: dict[str, Any]) -> float:
        depth = len(table["heights"])
        logarithm = 0.0
        for h, w_h in _weights("height", table["heights"], height):
            stored = sum(w * struct.unpack_from("<H", table["values"], 2 * (at * depth + h))[0] for at, w in corners)
            logarithm += w_h * math.log1p(stored)
        return float(table["scale"]) * math.expm1(logarithm)

    ground = sum(w * struct.unpack_from("<h", tile["ground"], 2 * node)[0] for node, w in nodes)
    return {"hydrostatic": delay(tile["hydrostatic"]), "wet": delay(tile["wet"]), "ground": ground}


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
            tile = read_tile(file, args.latitude, args.longitude)
        delays = zenith(tile, args.latitude, args.longitude, args.height, time)
    except (OSError, ValueError) as error:
        parser.exit(2, f"{parser.prog}: {error}\n")
    print(f"hydrostatic {delays['hydrostatic']:.4f} wet {delays['wet']:.4f}")


if __name__ == "__main__":
    main()
