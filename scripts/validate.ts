/**
 * `npm run validate -- DIR [--vectors DIR] [--write]` scores every model against measurements, and with `--vectors`
 * also `forecast` against the weather models' own delays and mapping. It exits 1 if a model breaks a promise and 2 if the data
 * cannot be read. `--write` also renews the tables and the plot of docs/accuracy.md.
 *
 * `npm run validate -- --ascents FILE` only scores the rows that `npm run igra` wrote. It needs no DIR, and takes
 * only GPT3's grid from one.
 */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import type { ForecastTiles } from "../src/models/forecast/tiles.ts";
import { scoreAscents, scoreRefraction } from "./validate/ascent-scores.ts";
import {
  checkBases,
  checkClimate,
  checkForecastAtStations,
  checkForecastAtVectors,
  checkGfsAtAscents,
  checkGradients,
  checkMapping,
  checkSigmas,
  type Verdict,
} from "./validate/conditions.ts";
import { forecastData, GFS_FILE, gfsForecast, VMF_FOLDERS, vmfForecast } from "./validate/forecasts.ts";
import { readGfsBesideAscents } from "./validate/gfs-ascents.ts";
import { GPT3_FILE, readGpt3 } from "./validate/gpt3.ts";
import {
  type AscentDelay,
  FILES,
  GLOBAL_SOURCE,
  readAscents,
  readStations,
  readTracedRays,
} from "./validate/measurements.ts";
import { scoreBases, scoreGradients } from "./validate/network-scores.ts";
import { readNetwork } from "./validate/networks.ts";
import { plot } from "./validate/plot.ts";
import {
  baseTable,
  gradientTable,
  manualTables,
  measuredTable,
  otherTables,
  reportAscents,
  vectorTables,
} from "./validate/report.ts";
import {
  scoreColumns,
  scoreGfsAtAscents,
  scoreMappings,
  scoreMeasured,
  scoreSlants,
  scoreStations,
} from "./validate/scores.ts";
import { DataError, reportingFaults } from "./validate/table.ts";
import { readGfsColumns, readGfsMappings, readVmf3Slants } from "./validate/vectors.ts";

const PAGE = new URL("../docs/accuracy.md", import.meta.url);
const PLOT = new URL("../docs/accuracy.svg", import.meta.url);
const USAGE =
  "Usage: npm run validate -- DIR [--vectors DIR] [--write], or -- [DIR] --ascents FILE (see docs/accuracy.md)";

function printVerdicts(heading: string, verdicts: readonly Verdict[]): void {
  console.log(`\n## ${heading}\n`);
  for (const { holds, text } of verdicts) console.log(`${holds ? "ok  " : "FAIL"} ${text}`);
  if (verdicts.some(({ holds }) => !holds)) process.exitCode = 1;
}

/** Replaces what lies between the page's two comments that name each table by the start of its heading. */
function renewTables(tables: Readonly<Record<string, string>>): void {
  let page = readFileSync(PAGE, "utf8");
  for (const [heading, table] of Object.entries(tables)) {
    const [name] = heading.split(":");
    const marked = new RegExp(`(<!-- ${name}: start -->\n).*(<!-- ${name}: end -->)`, "s");
    if (!marked.test(page))
      throw new DataError(`docs/accuracy.md has lost the comments that mark the table "${name}".`);
    page = page.replace(marked, (_, start: string, end: string) => `${start}\n${table}\n\n${end}`);
  }
  writeFileSync(PAGE, page);
}

function printTables(tables: Readonly<Record<string, string>>): void {
  for (const [name, table] of Object.entries(tables)) console.log(`\n## ${name}\n\n${table}`);
}

/** Tables for docs/accuracy.md, and the verdicts on them. */
interface Findings {
  readonly tables: Readonly<Record<string, string>>;
  readonly verdicts: readonly Verdict[];
}

function againstSources(vectors: string, directory: string, vmf3: ForecastTiles): Findings {
  const gfs = gfsForecast(join(directory, GFS_FILE));
  const scores = [
    ...scoreColumns(readGfsColumns(vectors), gfs),
    ...scoreSlants(readVmf3Slants(vectors), vmf3),
    ...scoreMappings(readGfsMappings(vectors), gfs),
  ];
  return { tables: vectorTables(scores), verdicts: [...checkForecastAtVectors(scores), ...checkMapping(scores)] };
}

function againstMeasurements(directory: string, ascents: readonly AscentDelay[], vmf3: ForecastTiles): Findings {
  const world = readNetwork(join(directory, FILES.worldNetwork));
  const february = readNetwork(join(directory, FILES.februaryNetwork));
  const vmf1 = vmfForecast(directory, "VMFG", february);
  if (!vmf1)
    throw new DataError(`The February network needs its grids, and there is no ${join(directory, VMF_FOLDERS.VMFG)}.`);
  const networks = [
    { set: "VMF3, CODE", rows: world, tiles: vmf3 },
    { set: "VMF1, Europe", rows: february, tiles: vmf1 },
  ];
  const zenith = [
    ...networks.flatMap(({ set, rows, tiles }) =>
      scoreMeasured(set, "surface", rows, ({ position }) => forecastData(tiles, position)),
    ),
    ...scoreGfsAtAscents(readGfsBesideAscents(join(directory, FILES.gfsBesideAscents), ascents)),
  ];
  const gradients = networks.flatMap(({ set, rows, tiles }) => scoreGradients(set, rows, tiles));
  const bases = scoreBases(february, vmf1);
  return {
    tables: { ...measuredTable(zenith), ...gradientTable(gradients), ...baseTable(bases) },
    verdicts: [...checkGfsAtAscents(zenith), ...checkGradients(gradients), ...checkBases(bases)],
  };
}

function validateAll(directory: string, vectors: string | undefined, write = false): void {
  const nodes = readGpt3(join(directory, GPT3_FILE));
  const rays = readTracedRays(join(directory, FILES.tracedRays));
  const ascents = readAscents(join(directory, FILES.ascents));
  const stations = [FILES.stations, FILES.summerStations].flatMap((file) => readStations(join(directory, file)));
  const worldwide = stations.filter(({ source }) => source === GLOBAL_SOURCE);
  const vmf3 = vmfForecast(directory, "VMF3", worldwide);
  const scores = [...scoreStations(stations, nodes, vmf3), ...scoreAscents([...ascents, ...rays], nodes)];
  const tables = manualTables(scores);

  printTables({ ...tables, ...otherTables(scores, scoreRefraction(rays)) });
  printVerdicts("What climate promises", checkClimate(scores));
  printVerdicts("What the measured sigmas promise", checkSigmas(scores));
  const present = (heading: string, findings: Findings): void => {
    printTables(findings.tables);
    printVerdicts(heading, findings.verdicts);
    Object.assign(tables, findings.tables);
  };
  if (vmf3) {
    printVerdicts("What forecast promises at the stations", checkForecastAtStations(scores));
    present("What GFS, the gradients and a base promise", againstMeasurements(directory, ascents, vmf3));
    if (vectors !== undefined)
      present("What forecast promises of its sources", againstSources(vectors, directory, vmf3));
  } else {
    const missing = `There is no ${join(directory, VMF_FOLDERS.VMF3)}`;
    if (vectors !== undefined) throw new DataError(`${missing}, and --vectors needs the VMF3 grids.`);
    console.log(`\n${missing}, so forecast is not scored.`);
  }

  if (!write) return;
  renewTables(tables);
  writeFileSync(PLOT, plot(scores));
}

function validateAscents(path: string, directory: string | undefined): void {
  if (/-data\.txt|\.(?:gz|zip)$/i.test(path)) {
    throw new DataError(`${path} looks like IGRA's own file. Turn it into rows first, with npm run igra.`);
  }
  const grid = directory === undefined ? undefined : join(directory, GPT3_FILE);
  const nodes = grid !== undefined && existsSync(grid) ? readGpt3(grid) : undefined;
  if (grid !== undefined && !nodes) console.log(`There is no ${grid}, so GPT3 is not scored.`);
  printTables(reportAscents(scoreAscents(readAscents(path), nodes)));
}

reportingFaults(() => {
  const [text, flag] = [{ type: "string" }, { type: "boolean" }] as const;
  const options = { vectors: text, ascents: text, write: flag, help: flag };
  const { positionals, values } = parseArgs({ allowPositionals: true, options });
  const { ascents, ...others } = values;
  if (values.help) console.log(USAGE);
  else if (ascents === undefined && positionals.length === 1) validateAll(positionals[0], values.vectors, values.write);
  else if (ascents === undefined || positionals.length > 1 || Object.keys(others).length > 0)
    throw new DataError(USAGE);
  else validateAscents(ascents, positionals[0]);
});
