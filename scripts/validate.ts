/**
 * `npm run validate -- DIR [--write]`: scores every model against measurements. It exits 1 if `climate` breaks a
 * promise and 2 if the data cannot be read. `--write` also renews the tables and the plot of docs/accuracy.md.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { checkConditions } from "./validate/conditions.ts";
import { GPT3_FILE, readGpt3 } from "./validate/gpt3.ts";
import { readAscents, readStations } from "./validate/measurements.ts";
import { plot } from "./validate/plot.ts";
import { report } from "./validate/report.ts";
import { scoreAscents, scoreRefraction, scoreStations } from "./validate/scores.ts";
import { DataError, reportingFaults } from "./validate/table.ts";

const PAGE = new URL("../docs/accuracy.md", import.meta.url);
const PLOT = new URL("../docs/accuracy.svg", import.meta.url);
const TABLES = /(<!-- npm run validate: start -->\n).*(<!-- npm run validate: end -->)/s;

reportingFaults(() => {
  const { positionals, values } = parseArgs({ allowPositionals: true, options: { write: { type: "boolean" } } });
  if (positionals.length !== 1) throw new DataError("Usage: npm run validate -- DIR [--write] (see docs/accuracy.md)");
  const [directory] = positionals;
  const nodes = readGpt3(join(directory, GPT3_FILE));
  const ascents = readAscents(directory);
  const scores = [...scoreStations(readStations(directory), nodes), ...scoreAscents(ascents, nodes)];
  const tables = report(scores, scoreRefraction(ascents));
  const verdicts = checkConditions(scores);

  console.log(`${tables}\n\n## What climate promises\n`);
  for (const { holds, text } of verdicts) console.log(`${holds ? "ok  " : "FAIL"} ${text}`);
  if (verdicts.some(({ holds }) => !holds)) process.exitCode = 1;

  if (!values.write) return;
  const page = readFileSync(PAGE, "utf8");
  if (!TABLES.test(page)) throw new DataError("docs/accuracy.md has lost the comments that mark its tables.");
  writeFileSync(
    PAGE,
    page.replace(TABLES, (_, start: string, end: string) => `${start}\n${tables}\n\n${end}`),
  );
  writeFileSync(PLOT, plot(scores));
});
