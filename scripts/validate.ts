/**
 * `npm run validate -- DIR [--vectors DIR] [--write]`: scores every model against measurements, and with `--vectors`
 * also `forecast` against the weather models' own delays. It exits 1 if `climate` or `forecast` breaks a promise and 2
 * if the data cannot be read. `--write` also renews the tables and the plot of docs/accuracy.md.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import type { ForecastTiles } from "../src/models/forecast/tiles.ts";
import {
  checkConditions,
  checkForecastAtStations,
  checkForecastAtVectors,
  type Verdict,
} from "./validate/conditions.ts";
import { gfsForecast, vmf3Forecast } from "./validate/forecasts.ts";
import { GPT3_FILE, readGpt3 } from "./validate/gpt3.ts";
import { GLOBAL_SOURCE, readAscents, readStations } from "./validate/measurements.ts";
import { plot } from "./validate/plot.ts";
import { report, reportVectors } from "./validate/report.ts";
import { scoreAscents, scoreColumns, scoreRefraction, scoreSlants, scoreStations } from "./validate/scores.ts";
import { DataError, reportingFaults } from "./validate/table.ts";
import { readGfsColumns, readVmf3Slants } from "./validate/vectors.ts";

const PAGE = new URL("../docs/accuracy.md", import.meta.url);
const PLOT = new URL("../docs/accuracy.svg", import.meta.url);
const USAGE = "Usage: npm run validate -- DIR [--vectors DIR] [--write] (see docs/accuracy.md)";

function printVerdicts(heading: string, verdicts: readonly Verdict[]): void {
  console.log(`\n## ${heading}\n`);
  for (const { holds, text } of verdicts) console.log(`${holds ? "ok  " : "FAIL"} ${text}`);
  if (verdicts.some(({ holds }) => !holds)) process.exitCode = 1;
}

/** Replaces what lies between the page's two comments that name `command`. */
function renewTables(command: string, tables: string): void {
  const page = readFileSync(PAGE, "utf8");
  const marked = new RegExp(`(<!-- ${command}: start -->\n).*(<!-- ${command}: end -->)`, "s");
  if (!marked.test(page)) throw new DataError("docs/accuracy.md has lost the comments that mark its tables.");
  writeFileSync(
    PAGE,
    page.replace(marked, (_, start: string, end: string) => `${start}\n${tables}\n\n${end}`),
  );
}

function validateVectors(vectors: string, directory: string, vmf3: ForecastTiles | undefined, write = false): void {
  if (!vmf3) throw new DataError(`--vectors needs the VMF3 grids, and there is no ${join(directory, "vmf")}.`);
  const scores = [
    ...scoreColumns(readGfsColumns(vectors), gfsForecast(directory)),
    ...scoreSlants(readVmf3Slants(vectors), vmf3),
  ];
  const tables = reportVectors(scores);
  console.log(`\n${tables}`);
  printVerdicts("What forecast promises of its sources", checkForecastAtVectors(scores));
  if (write) renewTables("npm run validate --vectors", tables);
}

reportingFaults(() => {
  const options = { vectors: { type: "string" }, write: { type: "boolean" } } as const;
  const { positionals, values } = parseArgs({ allowPositionals: true, options });
  if (positionals.length !== 1) throw new DataError(USAGE);
  const [directory] = positionals;
  const nodes = readGpt3(join(directory, GPT3_FILE));
  const ascents = readAscents(directory);
  const stations = readStations(directory);
  const worldwide = stations.filter(({ source }) => source === GLOBAL_SOURCE);
  const vmf3 = vmf3Forecast(directory, worldwide);
  const scores = [...scoreStations(stations, nodes, vmf3), ...scoreAscents(ascents, nodes)];
  const tables = report(scores, scoreRefraction(ascents));

  console.log(tables);
  printVerdicts("What climate promises", checkConditions(scores));
  if (vmf3) printVerdicts("What forecast promises", checkForecastAtStations(scores));
  else console.log(`\nThere is no ${join(directory, "vmf")}, so forecast is not scored.`);
  if (values.vectors !== undefined) validateVectors(values.vectors, directory, vmf3, values.write);

  if (!values.write) return;
  renewTables("npm run validate", tables);
  writeFileSync(PLOT, plot(scores));
});
