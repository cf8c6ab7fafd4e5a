// Expected choices are worked out by hand from the rule in docs/forecast-format.md.
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Catalogue } from "../../../src/forecast/catalogue/catalogue.ts";

const HOUR = 3_600_000;
const ALPS = { south: 44, west: 5, north: 49, east: 17 };
const FIJI = { south: -20, west: 176, north: -14, east: 184 };
const run = (name, hours, rest = {}) => ({ name, source: "gfs", run: 0, times: hours.map((h) => h * HOUR), ...rest });

/** "a" for one run, "a>b@3" for a join from hour 3, and undefined for no answer. */
function chosen(catalogue, hour, [latitude, longitude] = [47, 8]) {
  const choice = catalogue.choose(latitude, longitude, hour * HOUR);
  return choice?.next ? `${choice.run.name}>${choice.next.name}@${choice.from / HOUR}` : choice?.run.name;
}

const hoursOf = (periods) => periods.map(({ from, to }) => [from / HOUR, to / HOUR]);

describe("runs that overlap", () => {
  const [a, b, c] = [run("a", [0, 3, 6, 9, 12, 36]), run("b", [6, 9, 12, 15]), run("c", [12, 15])];
  const catalogue = new Catalogue([c, a, b]);

  test.each([
    [-0.001, undefined],
    [0, "a"],
    [3, "a"],
    [4, "a>b@3"],
    [6, "b"],
    [11.999, "b>c@9"],
    [15, "c"],
    [15.001, undefined],
  ])("at hour %d the answer is %s", (hour, expected) => expect(chosen(catalogue, hour)).toBe(expected));

  test("cover one period, and need only their steps before the next", () => {
    expect(hoursOf(catalogue.covers())).toEqual([[0, 15]]);
    expect([a, b, c].map((one) => catalogue.stepsNeeded(one).map((time) => time / HOUR))).toEqual([
      [0, 3],
      [6, 9],
      [12, 15],
    ]);
  });
});

test("runs are joined across 24 hours, and not across more", () => {
  const catalogue = new Catalogue([run("a", [0, 3]), run("b", [27]), run("c", [51.5, 54])]);
  expect([26, 27, 28, 51.5].map((hour) => chosen(catalogue, hour))).toEqual(["a>b@3", "b", undefined, "c"]);
  expect(hoursOf(catalogue.covers())).toEqual([
    [0, 27],
    [51.5, 54],
  ]);
});

test("of runs with the same start, the finer wins, and then the later given", () => {
  const [fine, first, second] = [run("fine", [6], { spacing: 0.25 }), run("first", [6]), run("second", [6])];
  expect(chosen(new Catalogue([fine, first]), 6)).toBe("fine");
  expect(chosen(new Catalogue([first, second]), 6)).toBe("second");
  expect(chosen(new Catalogue([fine, run("a", [0]), first]), 3)).toBe("a>fine@0");
  expect(new Catalogue([first, second]).stepsNeeded(first)).toEqual([]);
});

test("a regional run counts only inside its area, edges included", () => {
  const globe = run("globe", [0, 3, 6, 9]);
  const catalogue = new Catalogue([globe, run("alps", [6], { area: ALPS }), run("fiji", [3, 12], { area: FIJI })]);
  expect([4, 6].map((hour) => chosen(catalogue, hour, [49, 17]))).toEqual(["globe>alps@3", "alps"]);
  expect([4, 6, 10].map((hour) => chosen(catalogue, hour, [49.01, 17]))).toEqual(["globe", "globe", undefined]);
  expect([176, 180, -180, -176, 184, -175].map((east) => chosen(catalogue, 10, [-17, east]))).toEqual([
    ...Array(5).fill("fiji"),
    undefined,
  ]);
  expect(hoursOf(catalogue.covers({ latitude: 47, longitude: 8 }))).toEqual([[0, 6]]);
  expect(hoursOf(catalogue.covers())).toEqual([[0, 12]]);
  expect(catalogue.stepsNeeded(globe)).toEqual(globe.times);
});

describe("for any runs", () => {
  const hour = fc.integer({ min: 0, max: 120 });
  const steps = fc.tuple(hour, fc.uniqueArray(fc.integer({ min: 0, max: 40 }), { minLength: 1, maxLength: 4 }));
  const runs = fc
    .array(fc.tuple(steps, fc.constantFrom(undefined, ALPS, FIJI), fc.constantFrom(1, 0.25)), { maxLength: 8 })
    .map((all) =>
      all.map(([[start, offsets], area, spacing], i) =>
        run(
          String(i),
          offsets.map((offset) => start + offset).toSorted((a, b) => a - b),
          { area, spacing },
        ),
      ),
    );
  const place = fc.constantFrom([47, 8], [-17, -179], [0, 0]);

  test("a date is answered exactly if `covers` holds it", () => {
    fc.assert(
      fc.property(runs, place, hour, (all, [latitude, longitude], at) => {
        const catalogue = new Catalogue(all);
        const covered = hoursOf(catalogue.covers({ latitude, longitude })).some(([from, to]) => at >= from && at <= to);
        expect(chosen(catalogue, at, [latitude, longitude]) !== undefined).toBe(covered);
      }),
      { numRuns: 2000 },
    );
  });

  test("`during` and `stepsNeeded` leave the answers as they were", () => {
    fc.assert(
      fc.property(runs, place, hour, hour, (all, where, at, reach) => {
        const catalogue = new Catalogue(all);
        const during = catalogue.during((at - (reach % 7)) * HOUR, (at + (reach % 5)) * HOUR);
        const cut = catalogue.runs.map((one) => ({ ...one, times: catalogue.stepsNeeded(one) }));
        for (const fewer of [during, cut.filter(({ times }) => times.length > 0)]) {
          expect(chosen(new Catalogue(fewer), at, where)).toBe(chosen(catalogue, at, where));
        }
      }),
      { numRuns: 2000 },
    );
  });
});
