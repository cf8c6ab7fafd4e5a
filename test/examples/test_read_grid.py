"""Holds docs/examples/read_grid.py to an independent implementation's values, and to the format's refusals.

From the repository root: python3 -B -m unittest discover -s test/examples
"""

import csv
import hashlib
import math
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

import msgpack

ROOT = Path(__file__).resolve().parents[2]
READER = ROOT / "docs/examples/read_grid.py"
ALTSHULER = ROOT / "grids/altshuler.bin"
sys.path.insert(0, str(READER.parent))

from read_grid import Grid  # noqa: E402

# From docs/grid-format.md rather than the files, so that a grid that shrinks fails.
LOWEST_ELEVATION = {"altshuler": 5, "crpl": 2}
QUERY: dict[str, Any] = {"elevation": 5, "latitude": 45, "time": "summer"}


def cases(model: str) -> list[dict[str, str]]:
    """The fixture's rows that the model's grid covers."""
    with open(ROOT / f"test/fixtures/{model}.csv", newline="", encoding="utf-8") as file:
        return [
            row
            for row in csv.DictReader(file)
            if row["expectedLevel"] == "B"
            and not row["groundHeight"]
            and LOWEST_ELEVATION[model] <= float(row["elevation"]) <= 90
            and -500 <= float(row["height"] or 0) <= 18000
        ]


def site(row: dict[str, str]) -> dict[str, Any]:
    return {
        "latitude": float(row["latitude"]),
        "height": float(row["height"] or 0),
        "time": row["season"] or int(row["month"]),
    }


def repacked(**changes: Any) -> bytes:
    """The Altshuler grid with some entries changed, and a checksum that matches."""
    grid = msgpack.unpackb(ALTSHULER.read_bytes()) | changes
    del grid["checksum"]
    body = msgpack.packb(grid | {"checksum": bytes(32)})[:-32]
    return body + hashlib.sha256(body).digest()


def flipped(data: bytes, index: int) -> bytes:
    damaged = bytearray(data)
    damaged[index] ^= 1
    return bytes(damaged)


def open_bytes(data: bytes) -> Grid:
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory, "grid.bin")
        path.write_bytes(data)
        return Grid(path)


class Accuracy(unittest.TestCase):
    def check(self, column: str, elevation_type: str) -> None:
        for model in LOWEST_ELEVATION:
            grid, rows = Grid(ROOT / f"grids/{model}.bin"), cases(model)
            self.assertGreater(len(rows), 150)
            for row in rows:
                with self.subTest(model=model, row=row):
                    actual = grid.range_error(elevation=float(row[column]), elevation_type=elevation_type, **site(row))
                    expected = float(row["expectedRangeError"])
                    self.assertAlmostEqual(actual, expected, delta=0.001 + 0.0001 * expected)

    def test_apparent_elevation(self) -> None:
        self.check("elevation", "apparent")

    def test_geometric_elevation(self) -> None:
        self.check("expectedGeometricElevation", "geometric")


class Files(unittest.TestCase):
    def assert_refused(self, data: bytes, message: str) -> None:
        with self.assertRaisesRegex(ValueError, message):
            open_bytes(data)

    def test_truncated(self) -> None:
        data = ALTSHULER.read_bytes()
        for length in (0, 1, 31, 500, len(data) // 2, len(data) - 32, len(data) - 1):
            with self.subTest(length=length):
                self.assert_refused(data[:length], "damaged")

    def test_corrupt(self) -> None:
        data = ALTSHULER.read_bytes()
        self.assert_refused(flipped(data, len(data) // 2), "checksum")
        self.assert_refused(flipped(data, -1), "checksum")
        self.assert_refused(data + b"\n", "damaged")

    def test_other_format(self) -> None:
        for data in (b"elevation,height\n", msgpack.packb([1]), msgpack.packb({}), repacked(format="other")):
            with self.subTest(data=data[:20]):
                self.assert_refused(data, "not a grid file")

    def test_newer_version(self) -> None:
        self.assert_refused(repacked(formatVersion=2), "version 2")

    def test_order_of_refusals(self) -> None:
        self.assert_refused(flipped(repacked(format="other", formatVersion=2), -1), "its format is not")
        self.assert_refused(flipped(repacked(formatVersion=2), -1), "version 2")

    def test_unknown_keys_and_floats_for_integers(self) -> None:
        times = ["winter", "spring", "summer", "fall", *map(float, range(1, 13))]
        grid = open_bytes(repacked(comment="new", formatVersion=1.0, times=times))
        query = QUERY | {"time": 7}
        self.assertEqual(grid.range_error(**query), Grid(ALTSHULER).range_error(**query))


class Inputs(unittest.TestCase):
    def test_out_of_range(self) -> None:
        refused: dict[str, tuple[str, list[Any]]] = {
            "elevation": ("elevation .* outside", [-1, 1, 90.0001, math.nan, math.inf]),
            "latitude": ("latitude .* outside", [-90.001, 90.001, math.nan]),
            "height": ("height .* outside", [-500.1, 18000.1, math.nan]),
            "time": ("neither a season", [0, 13, 1.5, "autumn"]),
            "elevation_type": ("elevation type", ["true"]),
        }
        for model in LOWEST_ELEVATION:
            grid = Grid(ROOT / f"grids/{model}.bin")
            for elevation_type in ("apparent", "geometric"):
                query = QUERY | {"latitude": -45, "elevation_type": elevation_type}
                for name, (message, values) in refused.items():
                    for value in values:
                        with self.subTest(model=model, type=elevation_type, name=name, value=value):
                            with self.assertRaisesRegex(ValueError, message):
                                grid.range_error(**query | {name: value})

    def test_only_a_converted_elevation_may_be_just_below_the_first_node(self) -> None:
        grid = Grid(ALTSHULER)
        row = next(row for row in cases("altshuler") if row["elevation"] == "5")
        edge = float(row["expectedGeometricElevation"])
        self.assertGreater(
            grid.range_error(elevation=edge - 0.0004, elevation_type="geometric", **site(row)),
            grid.range_error(elevation=5, **site(row)),
        )
        with self.assertRaisesRegex(ValueError, "apparent elevation .* outside"):
            grid.range_error(elevation=edge - 0.0006, elevation_type="geometric", **site(row))
        with self.assertRaisesRegex(ValueError, "apparent elevation .* outside"):
            grid.range_error(elevation=4.9999, **site(row))


class Script(unittest.TestCase):
    def run_script(self, arguments: str) -> subprocess.CompletedProcess[str]:
        command = [sys.executable, "-B", str(READER), *arguments.split()]
        return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)

    def test_prints_one_range_error(self) -> None:
        for options, query in (
            ("--latitude 45 --season summer", {}),
            (
                "--latitude -30 --month 2 --height 900 --elevation-type geometric",
                {"latitude": -30, "time": 2, "height": 900, "elevation_type": "geometric"},
            ),
        ):
            with self.subTest(options):
                result = self.run_script(f"grids/altshuler.bin --elevation 5 {options}")
                expected = f"{Grid(ALTSHULER).range_error(**QUERY | query):.4f}\n"
                self.assertEqual((result.returncode, result.stdout, result.stderr), (0, expected, ""))

    def test_bad_input_gives_one_line(self) -> None:
        for arguments in (
            "grids/missing.bin --elevation 5 --latitude 45 --month 1",
            "grids/manifest.json --elevation 5 --latitude 45 --month 1",
            "grids/altshuler.bin --elevation 4 --latitude 45 --month 1",
            "grids/altshuler.bin --elevation low --latitude 45 --month 1",
            "grids/altshuler.bin --elevation 5 --latitude 45 --month 13",
            "grids/altshuler.bin --elevation 5 --latitude 45 --month 1 --season fall",
            "grids/altshuler.bin --elevation 5 --latitude 45",
        ):
            with self.subTest(arguments):
                result = self.run_script(arguments)
                self.assertEqual((result.returncode, result.stdout), (2, ""))
                self.assertRegex(result.stderr, r"\Aread_grid\.py: .+\n\Z")
