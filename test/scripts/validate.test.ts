import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, describe, expect, test } from "vitest";
import { vmfGrid, vmfOrography } from "../../scripts/support/invented-vmf.ts";
import {
  checkBases,
  checkClimate,
  checkForecastAtStations,
  checkForecastAtVectors,
  checkGradients,
  checkMapping,
  checkSigmas,
} from "../../scripts/validate/conditions.ts";
import { vmfForecast } from "../../scripts/validate/forecasts.ts";
import { readGpt3 } from "../../scripts/validate/gpt3.ts";
import { ASCENT_LEVELS, readStations } from "../../scripts/validate/measurements.ts";
import { scoreBases, scoreGradients } from "../../scripts/validate/network-scores.ts";
import { readNetwork } from "../../scripts/validate/networks.ts";
import { scoreColumns, scoreMappings, scoreSlants } from "../../scripts/validate/scores.ts";
import { readGfsColumns, readGfsMappings, readVmf3Slants } from "../../scripts/validate/vectors.ts";
import { openTiles } from "../../src/forecast/file/forecast-file.ts";
import { openForecast } from "../../src/forecast.ts";
import { forecastBytes, HOUR, INVENTED_RUN, inventedDelays, inventedZenith } from "../support/forecasts.ts";

const directory = mkdtempSync(join(tmpdir(), "tropo-validate-"));
afterAll(() => rmSync(directory, { recursive: true }));

// Invented measurements.
const HEADER = "source,lat_deg,lon_deg,height_ellipsoid_m,time_utc,ztd_m";
const LINE = "test,5,78,0,2024-03-15T12:00:00Z,2.5";

function stations(content) {
  writeFileSync(join(directory, "gnss-zenith.csv"), content);
  return readStations(join(directory, "gnss-zenith.csv"));
}

describe("a file of measurements", () => {
  test.each([
    ["plain", `${HEADER}\n${LINE}\n`],
    ["from a spreadsheet", `\uFEFF${HEADER.toUpperCase()}\r\n${LINE}\r\n,,,,,\r\n`.replaceAll(",", "; ")],
    ["in UTF-16", Buffer.from(`\uFEFF${HEADER}\n${LINE}`, "utf16le")],
    ["with a time that names no zone", `${HEADER}\n${LINE.replace("T12:00:00Z", " 12:00")}`],
  ])("is read %s", (_, content) => {
    const [row, ...others] = stations(content);
    expect(others).toEqual([]);
    expect(row).toMatchObject({
      source: "test",
      delay: 2.5,
      position: { latitude: 5, longitude: 78, date: Date.UTC(2024, 2, 15, 12) },
    });
    // Sea level is about 105 m below the ellipsoid there.
    expect(row.position.height).toBeGreaterThan(100);
  });

  test.each([
    [`${HEADER.replace("ztd_m", "ztd")}\n${LINE}`, /lacks the column ztd_m/],
    [`${HEADER},ztd_m\n${LINE},2`, /ztd_m appears twice/],
    [HEADER, /no data/],
    [`${HEADER}\n\n${LINE.replace("2.5", "n/a")}`, /line 3: ztd_m is "n\/a", not a number/],
    [`${HEADER}\n${LINE.replace(",0,", ",,")}`, /height_ellipsoid_m is empty/],
    [`${HEADER}\n${LINE.replace("2.5", "2500")}`, /ztd_m is 2500, outside/],
    [`${HEADER}\n${LINE.replace("2.5", "2,5")}`, /line 2 has 7 cells/],
    [`${HEADER}\n${LINE.replace("03-15", "02-30")}`, /time_utc is .* not a time/],
  ])("is refused with the cause: %#", (content, message) => {
    expect(() => stations(content)).toThrow(message);
  });
});

test("GPT3's 1° grid, or part of its 5° grid, is refused", () => {
  const path = join(directory, "other.grd");
  writeFileSync(path, `% header\n89.5 0.5${" 1".repeat(62)}\n`);
  expect(() => readGpt3(path)).toThrow(/line 2 should be the node at 87.5°, 2.5°/);
  writeFileSync(path, `% header\n87.5 2.5${" 1".repeat(62)}\n`);
  expect(() => readGpt3(path)).toThrow(/1 nodes, not 2592/);
});

describe("the promises of climate and of the sigmas", () => {
  const places = [
    ...["code-final", "egvap"].map((set) => ({ kind: "stations", set, level: "surface" })),
    ...["traced", "gts-2020-11-01"].flatMap((set) => ASCENT_LEVELS.map((level) => ({ kind: "ascents", set, level }))),
  ];
  const passing = places.flatMap((place) =>
    Object.entries({ climate: 0.05, GPT3: 0.05, unb3m: 0.06, mops: 0.07, saastamoinen: 0.1, crpl: 0.1 }).flatMap(
      ([model, rms]) =>
        ["nothing", "pressure", "weather"].map((given) => ({
          ...place,
          model,
          given,
          elevation: 90,
          rms: given === "nothing" ? rms : 0.004,
          within: 0.7,
          overSigma: 1,
        })),
    ),
  );
  passing.push({ set: "traced", level: "surface", model: "climate", given: "zenithDelay", elevation: 5, rms: 0.024 });
  const broken = (scores) =>
    [...checkClimate(scores), ...checkSigmas(scores)].flatMap(({ holds, text }) => (holds ? [] : [text]));

  test("hold for scores that keep them", () => expect(broken(passing)).toEqual([]));

  test.each([
    [{ set: "traced", level: "3000", model: "mops" }, { rms: 0.047 }, /3 km.*1\.064/],
    [{ set: "traced", level: "surface", given: "weather" }, { rms: 0.036 }, /surface.*3\.60/],
    [{ set: "traced", level: "10000", given: "weather" }, { rms: 0.006 }, /10 km.*0\.60/],
    [{ given: "zenithDelay" }, { rms: 0.031 }, /zenithDelay: 3\.10/],
    [{ set: "code-final" }, { within: 0.59 }, /59\.0/],
    [{ set: "code-final" }, { within: 0.81 }, /81\.0/],
    [{ set: "egvap" }, { within: 0.59 }, /egvap.*59\.0/],
    [{ level: "15000", model: "unb3m" }, { overSigma: 1.31 }, /unb3m.*15 km: 1\.31/],
    [{ level: "30000", model: "crpl", given: "weather" }, { overSigma: 0.69 }, /crpl \+ weather.*30 km: 0\.69/],
  ])("break for %o with %o", (which, change, message) => {
    const scores = passing.map((score) =>
      Object.keys(which).every((key) => score[key] === which[key]) ? { ...score, ...change } : score,
    );
    expect(broken(scores)).toEqual([expect.stringMatching(message)]);
  });

  test("break when the data cannot show them", () => {
    const without = (set, level) => broken(passing.filter((score) => score.set !== set || score.level !== level));
    expect(without("traced", "3000")).toEqual([expect.stringMatching(/3 km.*no data/)]);
    expect(without("gts-2020-11-01", "25000")).toEqual(Array(5).fill(expect.stringMatching(/25 km: no data/)));
  });
});

describe("forecast", () => {
  const broken = (verdicts) => verdicts.flatMap(({ holds, text }) => (holds ? [] : [text]));
  const tiles = openTiles(forecastBytes());

  test.each([
    [{ rms: 0.0129, within: 0.85 }, []],
    [{ rms: 0.0131, within: 0.7 }, [/1\.31/]],
    [{ rms: 0.012, within: 0.86 }, [/86\.0/]],
    [{ rms: 0.012, within: 0.59 }, [/59\.0/]],
    [{ set: "ngl", rms: 0.012, within: 0.7 }, [/no data/, /no data/]],
  ])("at the stations with %o breaks %o", (figures, messages) => {
    const score = {
      model: "forecast",
      set: "code-final",
      level: "surface",
      elevation: 90,
      given: "nothing",
      ...figures,
    };
    expect(broken(checkForecastAtStations([score]))).toEqual(messages.map((text) => expect.stringMatching(text)));
  });

  test("may be 4 mm from GFS's columns at the surface and at 3 km, but not above", () => {
    const lines = ASCENT_LEVELS.map((level) => {
      const height = Number(level) || 300;
      const { hydrostatic, wet } = inventedZenith(45, 10, height, INVENTED_RUN);
      return [level, 45, 10, height, "2026-12-20T00:00Z", hydrostatic + 0.004, wet.toFixed(6)].join();
    });
    const header = "level,lat_deg,lon_deg,height_msl_m,time_utc,zhd_m,zwd_m";
    writeFileSync(join(directory, "gfs-2011011012-f120-columns.csv"), [header, ...lines].join("\n"));
    const scores = scoreColumns(readGfsColumns(directory), tiles);
    for (const { bias } of scores.filter(({ model }) => model === "forecast")) expect(bias).toBeCloseTo(-0.004, 3);
    const levels = [6, 10, 15, 20, 25, 30].map((km) => expect.stringContaining(` ${km} km,`));
    expect(broken(checkForecastAtVectors(scores))).toEqual([expect.stringMatching(/VMF3.*no data/), ...levels]);
  });

  test("may be 5 mm from the traced mapping at 5°, but not 7", () => {
    const forecast = openForecast(forecastBytes());
    const lines = [
      ["surface", 300, 0.005],
      ["3000", 3000, 0.007],
    ].map(([level, height, metres]) => {
      const query = { latitude: 45, longitude: 10, height, date: INVENTED_RUN, elevation: 5 };
      const { zenith, mapping } = forecast.rangeError(query);
      return [
        level,
        45,
        10,
        height,
        "2026-12-20T00:00Z",
        5,
        mapping.hydrostatic + metres / zenith.hydrostatic,
        mapping.wet,
      ].join();
    });
    const header = "level,lat_deg,lon_deg,height_msl_m,time_utc,elevation_deg,hydrostatic_mapping,wet_mapping";
    writeFileSync(join(directory, "gfs-2011011012-f120-mapping.csv"), [header, ...lines].join("\n"));
    const scores = scoreMappings(readGfsMappings(directory), tiles);
    expect(broken(checkMapping(scores))).toEqual([expect.stringMatching(/3 km.*7\.00/)]);
  });

  test("is scored on a network by the daily mean of its gradients, and with half its stations as bases", () => {
    // Two invented stations 10 km apart, whose north gradients swing by 1 mm about 0.5 mm.
    const rows = ["AAAA", "BBBB"].flatMap((name) =>
      Array.from(
        { length: 12 },
        (_, hour) => ` ${name} 26:354:${String(3600 * hour).padStart(5, "0")} 2400.0 ${hour % 2 ? 1.5 : -0.5} 0.0`,
      ),
    );
    const text = `%=TRO 0.01
+TROP/DESCRIPTION
 SOLUTION_FIELDS_1 TROTOT TGNTOT TGETOT
-TROP/DESCRIPTION
+TROP/STA_COORDINATES
 AAAA  A    1 P  4449000.000   784500.000  4487500.000 IGS14  XYZ
 BBBB  A    1 P  4447250.000   794350.000  4487500.000 IGS14  XYZ
-TROP/STA_COORDINATES
+TROP/SOLUTION
${rows.join("\n")}
-TROP/SOLUTION
%=ENDTRO
`;
    writeFileSync(join(directory, "network.tro"), text);
    const network = readNetwork(join(directory, "network.tro"));
    const day = openTiles(forecastBytes(inventedDelays({ hours: [0, 6, 12] })));

    const gradients = scoreGradients("invented", network, day);
    expect(gradients.map(({ count }) => count)).toEqual([24, 2]);
    expect(gradients[0].measured).toBeCloseTo(Math.sqrt(1.25e-6 / 2), 9);
    expect(gradients[1].measured).toBeCloseTo(0.0005 / Math.SQRT2, 9);
    expect(broken(checkGradients(gradients))).toEqual([expect.stringMatching(/invented, percent/)]);

    const bases = scoreBases(network, day);
    expect(bases.map(({ model, band, corrected }) => [model, band, corrected.count])).toEqual([
      ["climate", "to 50 km", 24],
      ["forecast", "to 50 km", 24],
    ]);
    for (const { alone, corrected } of bases) expect(corrected.rms).toBeLessThan(alone.rms / 5);
    expect(broken(checkBases(bases))).toContainEqual(expect.stringMatching(/further out.*no data/));

    writeFileSync(join(directory, "network.tro"), text.replace("TGNTOT", "STDDEV"));
    expect(() => readNetwork(join(directory, "network.tro"))).toThrow(/has no field TGNTOT/);
  });

  test("is not scored on a set that it covers only in part", () => {
    const header = "latitude,longitude,height_ellipsoid_m,date,elevation,expectedRangeError";
    const lines = ["20", "21"].map((day) => `45,10,0,2026-12-${day}T00:00Z,5,25`);
    writeFileSync(join(directory, "vmf3-slant.csv"), [header, ...lines].join("\n"));
    const slants = readVmf3Slants(directory);
    expect(scoreSlants(slants, tiles).map(({ model }) => model)).toEqual(["climate"]);
    expect(scoreSlants(slants.slice(0, 1), tiles).map(({ model }) => model)).toEqual(["climate", "forecast"]);
  });

  test("is made from the VMF3 grids of the stations' day, if there is a folder of them", () => {
    const measured = stations(`${HEADER}\n${LINE.replace("2024-03-15", "2026-12-20")}`);
    expect(vmfForecast(directory, "VMF3", measured)).toBeUndefined();
    mkdirSync(join(directory, "vmf"));
    const add = (name, text) => writeFileSync(join(directory, "vmf", name), text);
    add("VMF3_20181125.H00", vmfGrid({ time: Date.UTC(2018, 10, 25) }));
    expect(() => vmfForecast(directory, "VMF3", measured)).toThrow(/no VMF3 grid for the day/);
    add("VMF3_20261220.H12", vmfGrid({ spacing: 30, time: INVENTED_RUN + 12 * HOUR }));
    add("orography_ell_30x30", vmfOrography({ spacing: 30 }));
    expect(vmfForecast(directory, "VMF3", measured).catalogue.newest.times).toEqual([INVENTED_RUN + 12 * HOUR]);
  });
});

test.each(["validate", "fit", "fit-forecast"])("scripts/%s names a missing file and exits 2", (name) => {
  const script = fileURLToPath(new URL(`../../scripts/${name}.ts`, import.meta.url));
  const { status, stderr } = spawnSync(process.execPath, [script, join(directory, "absent")], { encoding: "utf8" });
  expect(stderr).toMatch(/^Cannot read .*absent.*ENOENT/);
  expect(status).toBe(2);
});
