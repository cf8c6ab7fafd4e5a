// A stored forecast opens for good. The file and the tile were written once, by the first release of format version 2,
// from the invented atmosphere: a global run, regions across 0° and 180°, a source that describes itself, and a gap.
// The answers are recordings of that release, which the Python reader also gives.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { ForecastFile } from "../../src/forecast/file/forecast-file.ts";
import { openForecast } from "../../src/forecast.ts";
import answers from "./fixtures/format-2-answers.json" with { type: "json" };

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const FILE = gunzipSync(fixture("forecast-v2.bin.gz"));

it.each([
  ["file", FILE],
  ["tile", fixture("forecast-tile-v2.bin")],
])("opens a version 2 %s, and answers as it did", (kind, bytes) => {
  const forecast = openForecast(bytes);
  for (const { source, run, hydrostatic, wet, date, ...place } of answers[kind]) {
    const answer = forecast.rangeError({ ...place, date: new Date(date), elevation: 90 });
    expect(answer.forecast).toEqual({ source, run: new Date(run).toISOString() });
    expect(answer.zenith.hydrostatic).toBeCloseTo(hydrostatic, 8);
    expect(answer.zenith.wet).toBeCloseTo(wet, 8);
  }
});

it.each(answers.uncovered)("does not answer at %j", ({ date, ...place }) => {
  expect(() => openForecast(FILE).createSite({ ...place, date: new Date(date) })).toThrow(/outside|covers/);
});

it("finds every tile of a version 2 file intact, under the same id", () => {
  const file = new ForecastFile((offset, length) => FILE.subarray(offset, offset + length), FILE.length);
  expect(() => file.verify()).not.toThrow();
  expect(file.summary).toMatchObject({ id: "cd331598804d9bae", formatVersion: 2 });
  expect(file.runs[2].traits).toEqual({ upperAir: true, looksAhead: true, credit: "An invented atmosphere." });
});
