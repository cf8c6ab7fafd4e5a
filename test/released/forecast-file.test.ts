// A stored forecast opens for good. The file and the tile were written once, by the first release of format version 1,
// from the invented atmosphere. The answers are recordings of that release, which the Python reader also gives.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { ForecastFile, openTiles } from "../../src/forecast/file/forecast-file.ts";
import answers from "./fixtures/forecast-v1.json" with { type: "json" };

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const FILE = gunzipSync(fixture("forecast-v1.bin.gz"));
const at = (hour) => Date.UTC(2026, 11, 20, hour);

it.each([
  ["file", FILE, { source: "gfs", run: at(0), times: [at(0), at(6)] }],
  ["tile", fixture("forecast-tile-v1.bin"), { source: "vmf3", run: at(0), times: [at(0), at(6), at(12)] }],
])("opens a version 1 %s, and answers as it did", (kind, bytes, run) => {
  const tiles = openTiles(bytes);
  expect(tiles.catalogue.runs).toMatchObject([run]);
  for (const { latitude, longitude, height, date, ...expected } of answers[kind]) {
    const actual = tiles.forecastAt(latitude, longitude, date).tile.zenithAt(latitude, longitude, height, date);
    for (const part of ["hydrostatic", "wet", "ground"]) expect(actual[part]).toBeCloseTo(expected[part], 8);
  }
});

it("finds every tile of a version 1 file intact, under the same id", () => {
  const file = new ForecastFile((offset, length) => FILE.subarray(offset, offset + length), FILE.length);
  expect(() => file.verify()).not.toThrow();
  expect(file.summary.id).toBe("f487f1fde6aee68b");
});
