// Fits VMF3's b and c, which the export needs, to samples of them: node scripts/vmf3-coefficients.ts SAMPLES.csv
import { writeFileSync } from "node:fs";
import { Matrix, solve } from "ml-matrix";
import { dayOfYear } from "../src/atmosphere/calendar.ts";
import { ContinuedFraction } from "../src/atmosphere/continued-fraction.ts";
import { sinDegrees } from "../src/atmosphere/sine.ts";
import { harmonics, type Vmf3Coefficients, weightedSum } from "../src/forecast/vmf/export-mapping.ts";
import { rms, significant } from "./fit/statistics.ts";
import { DataError, readTable, reportingFaults } from "./validate/table.ts";

const NAMES = ["bh", "ch", "bw", "cw"] as const;
const OUTPUT = new URL("../src/forecast/vmf/export-mapping.generated.ts", import.meta.url);
const FOLDS = 5;

type Sample = Record<(typeof NAMES)[number], number> & { readonly terms: number[] };

function readSamples(path: string): Sample[] {
  return readTable(path, ["lat_deg", "lon_deg", "date", ...NAMES]).map((line) => {
    const latitude = line.number("lat_deg", -90, 90);
    const date = Date.parse(line.text("date")) || line.refuse("date is not a day such as 2023-01-15");
    const [bh, ch, bw, cw] = NAMES.map((name) => line.number(name, 0, 1));
    const day = dayOfYear({ date }, latitude) as number;
    return { terms: harmonics(latitude, line.number("lon_deg", -180, 360), day), bh, ch, bw, cw };
  });
}

function fit(samples: readonly Sample[]): Vmf3Coefficients {
  const values = new Matrix(samples.map((sample) => NAMES.map((name) => sample[name])));
  const solution = solve(new Matrix(samples.map(({ terms }) => terms)), values);
  const [bh, ch, bw, cw] = NAMES.map((_, i) =>
    solution.getColumn(i).map((value, term) => significant(value, term ? 4 : 6)),
  );
  return { bh, ch, bw, cw };
}

/** What the fit's b and c change in a usual slant delay. */
function delayError(sample: Sample, fitted: Vmf3Coefficients, elevation: number): number {
  const error = (a: number, b: "bh" | "bw", c: "ch" | "cw"): number => {
    const ours = new ContinuedFraction(a, weightedSum(sample.terms, fitted[b]), weightedSum(sample.terms, fitted[c]));
    return ours.at(sinDegrees(elevation)) - new ContinuedFraction(a, sample[b], sample[c]).at(sinDegrees(elevation));
  };
  return 2.3 * error(0.00123, "bh", "ch") + 0.15 * error(0.00055, "bw", "cw");
}

reportingFaults(() => {
  const [path] = process.argv.slice(2);
  if (!path) throw new DataError("Name a CSV file with the columns lat_deg, lon_deg, date, bh, ch, bw and cw.");
  const samples = readSamples(path);
  const fits = Array.from({ length: FOLDS }, (_, fold) => fit(samples.filter((_, i) => i % FOLDS !== fold)));
  for (const elevation of [3, 5]) {
    const errors = samples.map((sample, i) => delayError(sample, fits[i % FOLDS], elevation));
    console.log(
      `At ${elevation}°, on samples left out of the fit: ${(1000 * rms(errors, (error) => error)).toFixed(1)} mm RMS.`,
    );
  }
  const lines = Object.entries(fit(samples)).map(([name, values]) => `  ${name}: ${JSON.stringify(values)},\n`);
  const head = `// Written by scripts/vmf3-coefficients.ts. Do not edit.
// A fit to the b and c of VMF3 (Landskron and Böhm 2018).
import type { Vmf3Coefficients } from "./export-mapping.ts";
`;
  writeFileSync(OUTPUT, `${head}\nexport const VMF3_COEFFICIENTS: Vmf3Coefficients = {\n${lines.join("")}};\n`);
});
