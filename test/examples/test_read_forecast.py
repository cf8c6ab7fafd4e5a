"""Checks docs/examples/read_forecast.py against the library's recorded answers, and the format's refusals.

From the repository root: python3 -B -m unittest discover -s test/examples
"""

import gzip
import hashlib
import io
import json
import math
import subprocess
import sys
import unittest
from pathlib import Path

import msgpack

ROOT = Path(__file__).resolve().parents[2]
READER = ROOT / "docs/examples/read_forecast.py"
FIXTURES = ROOT / "test/released/fixtures"
sys.path.insert(0, str(READER.parent))

from read_forecast import read_tile, zenith, zenith_at  # noqa: E402

FILE = gzip.decompress((FIXTURES / "forecast-v1.bin.gz").read_bytes())
TILE = (FIXTURES / "forecast-tile-v1.bin").read_bytes()
ANSWERS = json.loads((FIXTURES / "forecast-v1.json").read_text(encoding="utf-8"))
FILE_2 = gzip.decompress((FIXTURES / "forecast-v2.bin.gz").read_bytes())
TILE_2 = (FIXTURES / "forecast-tile-v2.bin").read_bytes()
ANSWERS_2 = json.loads((FIXTURES / "format-2-answers.json").read_text(encoding="utf-8"))


def changed(data: bytes, index: int) -> bytes:
    damaged = bytearray(data)
    damaged[index] ^= 3
    return bytes(damaged)


class Answers(unittest.TestCase):
    def test_are_the_librarys(self) -> None:
        for kind, data in (("file", FILE), ("tile", TILE)):
            for case in ANSWERS[kind]:
                with self.subTest(case):
                    place = case["latitude"], case["longitude"]
                    actual = zenith(read_tile(io.BytesIO(data), *place), *place, case["height"], case["date"])
                    for part in ("hydrostatic", "wet", "ground"):
                        self.assertAlmostEqual(actual[part], case[part], places=8)

    def test_are_the_librarys_in_version_2(self) -> None:
        for kind, data in (("file", FILE_2), ("tile", TILE_2)):
            for case in ANSWERS_2[kind]:
                with self.subTest(case):
                    place = case["latitude"], case["longitude"], case["height"]
                    actual = zenith_at(io.BytesIO(data), *place, case["date"])
                    for part in ("hydrostatic", "wet"):
                        self.assertAlmostEqual(actual[part], case[part], places=8)

    def test_are_refused_where_the_library_has_none(self) -> None:
        for case in ANSWERS_2["uncovered"]:
            with self.subTest(case), self.assertRaisesRegex(ValueError, "outside|apart"):
                zenith_at(io.BytesIO(FILE_2), case["latitude"], case["longitude"], 0, case["date"])

    def test_are_never_extrapolated(self) -> None:
        tile = read_tile(io.BytesIO(TILE), 52, -2)
        query = {"latitude": 52, "longitude": -2, "height": 0, "time": tile["run"]}
        for name, value in (("latitude", 60), ("longitude", 9), ("height", math.nan), ("time", tile["run"] - 1)):
            with self.subTest(name), self.assertRaisesRegex(ValueError, f"{name} .* outside"):
                zenith(tile, **query | {name: value})


class Files(unittest.TestCase):
    def test_a_whole_file_is_one_plain_map(self) -> None:
        whole = msgpack.unpackb(FILE)
        self.assertEqual(whole["tiles"][27 * 72 + 1], read_tile(io.BytesIO(FILE), 47, 8))
        self.assertEqual(whole["digest"], hashlib.sha256(b"".join(t["checksum"] for t in whole["tiles"])).digest())

    def test_refusals(self) -> None:
        for data, message in (
            (b"", "cut short"),
            (FILE[:5000], "cut short"),
            (FILE[:-1], "cut short"),
            (TILE[:-1], "cut short"),
            (changed(FILE, 5000), "checksum"),
            (changed(FILE, -100), "checksum"),
            (changed(TILE, -100), "checksum"),
            (FILE.replace(b"formatVersion\x01", b"formatVersion\x03", 1), "version 3"),
            (FILE_2[: FILE_2.rindex(b"\xb4tropo-delay-forecast\xad") - 8], "cut short"),
            ((ROOT / "grids/altshuler.bin").read_bytes(), "not a forecast"),
        ):
            with self.subTest(message), self.assertRaisesRegex(ValueError, message):
                read_tile(io.BytesIO(data), 90, 359)


class Script(unittest.TestCase):
    def run_at(self, date: str) -> tuple[int, str, str]:
        place = "--latitude 51.5 --longitude -0.1 --height 35".split()
        command = [sys.executable, "-B", READER, FIXTURES / "forecast-tile-v1.bin", *place, "--date", date]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        return result.returncode, result.stdout, result.stderr

    def test_prints_both_delays(self) -> None:
        expected = "hydrostatic {hydrostatic:.4f} wet {wet:.4f}\n".format(**ANSWERS["tile"][0])
        for date in ("2026-12-20T07:00", "2026-12-20T08:00+01:00"):
            self.assertEqual(self.run_at(date), (0, expected, ""))

    def test_a_date_that_is_not_covered_gives_one_line(self) -> None:
        status, output, error = self.run_at("2026-12-21T00:00")
        self.assertEqual((status, output), (2, ""))
        self.assertRegex(error, r"\Aread_forecast\.py: time .+\n\Z")
