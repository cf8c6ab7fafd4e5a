// The slant delays are built from RTKLIB's values of Niell's factors, and from Saastamoinen's formula as Davis et al.
// (1985) give it. `npm run validate` holds the models against rays traced through real ascents.
import { describe, expect, test } from "vitest";
import { rangeError as altshulerAlone } from "../../src/altshuler.ts";
import { openForecast } from "../../src/forecast.ts";
import { createSite, rangeError } from "../../src/index.ts";
import { readPairs } from "../../src/query/text/pairs.ts";
import { computeTable, planTable } from "../../src/service/table.ts";
import { run } from "../formats/batch-support.ts";
import { readFixture } from "../support/fixtures.ts";
import { forecastBytes, INVENTED_RUN } from "../support/forecasts.ts";
import { faultsOf } from "../support/queries.ts";

const ask = openForecast(forecastBytes()).rangeError;
const SITE = { latitude: 45, height: 400, date: INVENTED_RUN };
const siteFor = (model) => ({ model, ...SITE, ...(/climate|forecast|auto/.test(model) && { longitude: 15 }) });
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const saastamoinen = (pressure, latitude, height) =>
  (0.0022768 * pressure) / (1 - 0.00266 * Math.cos((latitude * Math.PI) / 90) - 2.8e-7 * height);

describe.each(["saastamoinen", "mops", "unb3m", "climate", "forecast", "auto"])("%s", (model) => {
  const site = siteFor(model);
  const given = { ...site, zenithDelay: 2.3456 };

  test("gives it back at the zenith, with a sigma that is small and not zero", () => {
    const answer = ask({ ...given, elevation: 90 });
    expect(answer.rangeError).toBeCloseTo(2.3456, 14);
    expect(answer.sigma).toBeCloseTo(1e-4, 8);
    expect([answer.input.zenithDelay, answer.warnings]).toEqual([2.3456, []]);
  });

  test("keeps its own hydrostatic part and mapping, and takes the rest as wet", () => {
    const [own, answer] = [ask({ ...site, elevation: 5 }), ask({ ...given, elevation: 5 })];
    const { hydrostatic } = own.zenith;
    expect(answer.zenith).toEqual({ hydrostatic, wet: 2.3456 - hydrostatic });
    expect(answer.mapping).toEqual(own.mapping);
    const slant = hydrostatic * own.mapping.hydrostatic + (2.3456 - hydrostatic) * own.mapping.wet;
    expect(answer.rangeError).toBeCloseTo(slant, 10);
    expect(answer.sigma).toBeGreaterThan(0.005);
    expect(answer.sigma).toBeLessThan(own.sigma / 2);
  });

  test("takes the hydrostatic part from a pressure, and says that other weather is unused", () => {
    const own = ask({ ...site, elevation: 90 }).zenith.hydrostatic;
    const pressure = Math.round(own / 0.00227);
    const answer = ask({ ...given, elevation: 5, pressure });
    expect(answer.zenith.hydrostatic).toBeCloseTo(saastamoinen(pressure, 45, 400), 6);
    expect(answer.warnings).toEqual([]);
    const full = ask({ ...given, elevation: 5, pressure, temperature: 5, humidity: 60 });
    expect([full.rangeError, full.sigma]).toEqual([answer.rangeError, answer.sigma]);
    expect(full.warnings).toMatchObject([
      { code: "unused-input", detail: expect.stringContaining("temperature or humidity when the zenithDelay") },
    ]);
  });

  test("warns of a total that leaves less than no water, or is far from its own", () => {
    for (const zenithDelay of [2.0, 2.9])
      expect(codes(ask({ ...site, elevation: 5, zenithDelay }))).toEqual(["zenith-delay-unusual"]);
  });
});

test("unb3m maps it by Niell's functions", () => {
  const rows = readFixture("rtklib-niell.csv").filter((row) => row.height_m > 0 && row.height_m < 3000);
  expect(rows.length).toBeGreaterThan(10);
  for (const { latitude_deg: latitude, height_m: height, elevation_deg: elevation, ...row } of rows) {
    const pressure = 1000 * Math.exp(-height / 8000);
    const dry = saastamoinen(pressure, latitude, height);
    const query = { latitude, height, elevation, date: row.unix_time_s, pressure, zenithDelay: dry + 0.1 };
    const slant = dry * row.mapping_hydrostatic_ratio + 0.1 * row.mapping_wet_ratio;
    expect(rangeError({ model: "unb3m", ...query }).rangeError).toBeCloseTo(slant, 3);
  }
});

test("a pressure narrows the sigma, which then is that of the mapping", () => {
  const query = { ...siteFor("climate"), elevation: 5, zenithDelay: 2.3 };
  expect(rangeError({ ...query, pressure: 968 }).sigma).toBeLessThan(rangeError(query).sigma);
});

test("a site gives the same, from apparent elevations too", () => {
  const query = { ...siteFor("climate"), zenithDelay: 2.3, elevationType: "apparent" };
  const site = createSite(query);
  expect([...site.rangeErrors([5, 90])]).toEqual([
    rangeError({ ...query, elevation: 5 }).rangeError,
    expect.closeTo(2.3, 12),
  ]);
});

describe("as a length", () => {
  const zenith = (query) => rangeError({ model: "unb3m", latitude: 45, elevation: 90, ...query });

  test.each(["2400mm", "240 cm", "2.4m", "2,400", "7.874016ft"])("it may be %s", (zenithDelay) => {
    expect(zenith({ zenithDelay }).rangeError).toBeCloseTo(2.4, 6);
  });

  test("it is in the query's units unless it states its own", () => {
    expect(zenith({ zenithDelay: 8, units: "ft" }).rangeError).toBeCloseTo(8, 8);
    expect(zenith({ zenithDelay: "2438.4mm", units: "ft" })).toMatchObject({ input: { zenithDelay: 8 } });
  });

  test.each([
    [{ zenithDelay: 2412.3 }, "millimetres: give 2412.3mm"],
    [{ zenithDelay: 241 }, "centimetres: give 241cm"],
    [{ zenithDelay: 7.9 }, "feet: give 7.9ft"],
    [{ zenithDelay: 2.4, units: "ft" }, "metres: give 2.4m"],
    [{ zenithDelay: 0.15 }, "the wet part alone"],
    [{ zenithDelay: "150mm" }, "the wet part alone"],
    [{ zenithDelay: 120 }, "the wet part alone"],
    [{ zenithDelay: 0 }, "must be more than 0"],
    [{ zenithDelay: -2.4 }, "must be more than 0"],
    [{ zenithDelay: 1.6 }, "Check the height"],
    [{ zenithDelay: 2.4, height: 6000 }, "from lower down"],
    [{ zenithDelay: 2.35, height: 9000 }, "from lower down"],
    [{ zenithDelay: "2,350mm" }, "could be 2350 or 2.35"],
    [{ zenithDelay: 25 }, "not along a slant"],
    [{ zenithDelay: "2.4hPa" }, "m, mm, cm or ft"],
  ])("%j is refused with its likely cause", (query, cause) => {
    expect(faultsOf(() => zenith(query))).toEqual([
      { parameter: "zenithDelay", detail: expect.stringContaining(cause) },
    ]);
  });
});

test.each([{}, { model: "crpl" }, { model: "auto" }, { model: "auto", latitude: 45, height: 20_000 }])(
  "a 1974 model refuses it in %j, and names one that takes it",
  (query) => {
    expect(faultsOf(() => rangeError({ elevation: 5, zenithDelay: 2.4, ...query }))).toEqual([
      { parameter: "zenithDelay", detail: expect.stringMatching(/takes no zenithDelay.* climate/) },
    ]);
  },
);

test("the smallest entry point refuses it likewise", () => {
  expect(faultsOf(() => altshulerAlone({ elevation: 5, zenithDelay: 2.4 }))).toEqual([
    { parameter: "zenithDelay", detail: expect.stringContaining("climate") },
  ]);
});

test("a batch says so when one delay is to serve rows with heights of their own", () => {
  const told = (file) => run(file, "model=unb3m&latitude=45&zenithDelay=2.35").told;
  expect(told("elevation,height\n5,156\n5,1200\n")).toContain("holds at one height");
  expect(told("elevation\n5\n")).not.toContain("holds at one height");
});

test("a model doubts a delay that is possible elsewhere, but not at its place", () => {
  const pole = { model: "climate", latitude: -90, longitude: 0, height: 2835, month: 7, elevation: 5 };
  // The South Pole's mean pressure of 681 hPa gives 1.55 m, and its air holds a few millimetres of wet delay.
  expect(codes(rangeError({ ...pole, zenithDelay: 1.555 }))).toEqual([]);
  expect(codes(rangeError({ ...pole, zenithDelay: 1.74 }))).toEqual(["zenith-delay-unusual"]);
});

test("a table with it has one height", () => {
  const table = (query) => {
    const pairs = Object.entries({ model: "unb3m", latitude: 45, zenithDelay: 2.4, elevations: "90", ...query });
    return computeTable(planTable(readPairs(pairs, ["elevations", "heights"]), {}, 1000), {});
  };
  expect(table({})).toMatchObject({ heights: [0], rangeError: [[expect.closeTo(2.4, 12)]] });
  expect(faultsOf(() => table({ heights: "0,100" }))[0].detail).toContain("zenithDelay is measured at one");
});

describe("a CSV column", () => {
  const OPTIONS = "model=unb3m&latitude=45";

  test.each(["zenithDelay", "zenith_delay_mm", "Zenith delay (m)", "zenithDelya", "ZTD"])(
    "headed %s passes through as any other does",
    (header) => {
      const [named, other] = [header, "remark"].map((name) => run(`elevation,${name}\n90,2.2\n`, OPTIONS));
      expect(named.reply).toBe(other.reply.replace("remark", header));
      expect(named.told).toBe(other.told.replace("remark", header));
      expect(other.told).not.toMatch(/zenithDelay/);
    },
  );

  test.each([
    ["zenithDelay", "2.41", "zenithDelay"],
    ["ztd_mm", "2410", "ztd_mm"],
    ["TROTOT", "2410", "TROTOT[mm]"],
  ])("headed %s is read once it is mapped", (header, cell, mapping) => {
    const { results } = run(`elevation,${header}\n90,${cell}\n`, `${OPTIONS}&column.zenithDelay=${mapping}`);
    expect(results).toMatchObject([{ rangeError: 2.41 }]);
  });

  test("in millimetres that does not say so fails, with the mapping that fixes it", () => {
    const { results, told } = run("elevation,TROTOT\n90,2410\n", `${OPTIONS}&column.zenithDelay=TROTOT`);
    expect(results[0].errors[0].detail).toContain("millimetres");
    expect(decodeURIComponent(told)).toContain("column.zenithDelay=TROTOT[mm]");
  });

  test("that seems to hold one part is doubted", () => {
    expect(run("elevation,zhd\n90,2.31\n", `${OPTIONS}&column.zenithDelay=zhd`).told).toContain("one part");
  });

  test("gives each row its own, and leaves a blank row to the model", () => {
    const { results } = run("elevation,ztd\n90,2.41\n90,2.45\n90,\n", `${OPTIONS}&column.zenithDelay=ztd`);
    const own = rangeError({ model: "unb3m", latitude: 45, elevation: 90 }).rangeError;
    expect(results.map((row) => row.rangeError)).toEqual([2.41, 2.45, expect.closeTo(own, 3.8)]);
  });
});
