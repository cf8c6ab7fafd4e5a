// Invented stations measure the invented forecast's closed form plus an offset of their own. At a station the answer
// must be its delay, interpolated here by hand.
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { sinexText } from "../../scripts/support/sinex-text.ts";
import { geoidHeight } from "../../src/atmosphere/geoid.ts";
import { forecastBytes, HOUR, INVENTED_RUN, inventedZenith } from "../support/forecasts.ts";
import { folder, tropo } from "./tropo.ts";

const hours = (...list) => list.map((hour) => INVENTED_RUN + hour * HOUR);

function station(name, latitude, offset) {
  const delayAt = (time) => {
    const { hydrostatic, wet } = inventedZenith(latitude, 16.4, 300, time);
    return Number((hydrostatic + wet + offset + (0.004 * (time - INVENTED_RUN)) / HOUR).toFixed(4));
  };
  return { name, latitude, longitude: 16.4, height: 300 + geoidHeight(latitude, 16.4), delayAt };
}

const [SOUTH, NORTH, WRONG] = [station("SOUT", 49, 0.01), station("NORT", 50.1, -0.01), station("WRNG", 49.4, 0.25)];
const FORECAST = forecastBytes();

function batch(rows, flags, files = { "a.tro": sinexText([SOUTH, NORTH, WRONG], hours(0, 1, 2)) }) {
  const input = rows.map(([latitude, hour]) => JSON.stringify({ latitude, date: hours(hour)[0] })).join("\n");
  const cwd = folder({ f: FORECAST, ...files });
  const run = tropo(`batch - --json --elevation 90 --longitude 16.4 --height 300 --forecast f ${flags}`, {
    input,
    cwd,
  });
  return { ...run, results: run.stdout && JSON.parse(run.stdout).results };
}

it("gives each row the station that helps it most, interpolated in time, and says which it used", () => {
  const { results, stderr, status } = batch(
    [
      [49, 0.5],
      [50.1, 2],
      [49.9, 1],
    ],
    "--model auto --base a.tro",
  );
  expect(status).toBe(0);
  expect(results[0].rangeError).toBeCloseTo((SOUTH.delayAt(hours(0)[0]) + SOUTH.delayAt(hours(1)[0])) / 2, 3);
  expect(results[1].rangeError).toBeCloseTo(NORTH.delayAt(hours(2)[0]), 4);
  // It lies 0.2° away, in the next tile.
  expect(results[2]).toMatchObject({ model: "forecast", base: { distance: expect.closeTo(22_240, -2) } });
  expect(stderr).toContain(
    "a.tro: SINEX_TRO with 3 stations, 2026-12-20T00:00Z to 2026-12-20T02:00Z (TROTOT in mm, UTC)",
  );
  expect(stderr).toContain("Base stations used: NORT and SOUT.");
});

it("leaves out a station that is far from the model, and names it even when quiet", () => {
  const { results, stderr } = batch([[49.4, 1]], "--model forecast --base a.tro --quiet");
  expect(results[0].base.distance).toBeCloseTo(44_480, -2);
  expect(stderr).toMatch(/^tropo: Base station WRNG is left out[^\n]*\n$/);
});

it("weighs a measurement less for its age, and answers without one where none helps", () => {
  const { results, status } = batch(
    [
      [49, 2],
      [49, 5],
      [10, 1],
    ],
    "--model forecast --base a.tro",
  );
  expect([status, results[0].base.weight]).toEqual([0, 1]);
  expect(results[1].base.weight).toBeLessThan(0.8);
  expect([results[2].base, results[2].warnings[0].code]).toEqual([undefined, "no-base"]);
});

it("joins a station's epochs across files, gzipped too", () => {
  const files = { "a.tro": sinexText([SOUTH], hours(0)), "b.gz": gzipSync(sinexText([SOUTH], hours(2))) };
  const [result] = batch([[49, 1]], "--model forecast --base a.tro --base b.gz", files).results;
  expect(result.rangeError).toBeCloseTo((SOUTH.delayAt(hours(0)[0]) + SOUTH.delayAt(hours(2)[0])) / 2, 3);
  expect(result.base.weight).toBe(1);
});

it("is refused by a model that takes none, which names one that does", () => {
  const { results, status } = batch([[49, 1]], "--model mops --base a.tro");
  expect([status, results[0].errors[0].detail]).toEqual([1, expect.stringMatching(/mops takes no base.*climate/)]);
});

it.each([
  ["--base none.tro", /Cannot read none.tro/],
  ["--base f", /--base f: The file is not SINEX_TRO/],
  ["--base cut.gz", /cut.gz cannot be unpacked/],
  ["--base a.tro --output a.tro", /would replace a.tro/],
])("refuses %s", (flags, message) => {
  const text = sinexText([SOUTH], hours(0));
  const { status, stderr } = batch([[49, 1]], `--model auto ${flags}`, {
    "a.tro": text,
    "cut.gz": gzipSync(text).subarray(0, 50),
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

it.each(["--elevation 90 --height 300", "table --elevations 90 --heights 300"])("serves tropo %s", (command) => {
  const cwd = folder({ f: FORECAST, "a.tro": sinexText([SOUTH], hours(1)) });
  const flags = "--json --model forecast --forecast f --base a.tro --lat 49 --lon 16.4 --date 2026-12-20T01:00Z";
  const { stdout, stderr } = tropo(`${command} ${flags}`, { cwd });
  expect([JSON.parse(stdout).rangeError].flat(2)).toEqual([SOUTH.delayAt(hours(1)[0])]);
  expect(stderr).toContain("used: SOUT");
});

it("looks past several stations that are left out", () => {
  const wrong = [1, 2, 3, 4, 5].map((i) => station(`BAD${i}`, 49.4 + i / 1000, 0.25));
  const files = { "a.tro": sinexText([...wrong, SOUTH], hours(1)) };
  expect(batch([[49.4, 1]], "--model forecast --base a.tro", files).stderr).toContain("used: SOUT.");
});
