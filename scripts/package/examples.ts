import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { forecastBytes, HOUR, inventedDelays } from "../support/invented-forecast.ts";
import { ROOT } from "../support/local-worker.ts";
import type { Project } from "./project.ts";

const PAGES = ["README.md", "docs/library.md"];
/** A comment such as `// 25.8486…` gives what its line prints, rounded. */
const PROMISED = /console\.log\(.*\/\/ (\d+\.(\d+))/g;

function blocksIn(page: string, language: string): string[] {
  const blocks = readFileSync(join(ROOT, page), "utf8").matchAll(/^```(\w+)\n(.*?)^```/gms);
  return [...blocks].filter((block) => block[1] === language).map((block) => block[2]);
}

/** The files that the examples suppose their reader to have. */
function writeInputs(project: Project): void {
  const run = Math.floor(Date.now() / (6 * HOUR)) * 6 * HOUR;
  const forecast = forecastBytes(inventedDelays({ run, hours: [0, 6, 12] }));
  for (const name of ["today.forecast", "survey.forecast"]) project.write(name, forecast);
  project.write(
    "last-week.csv",
    `elevation,latitude,longitude,height,date\n5,48.2,16.4,156,${new Date().toISOString()}\n`,
  );
}

/** Runs the pages' TypeScript and their `npx tropo` lines as they are written. Returns the names of the programs. */
export function checkExamples(project: Project): string[] {
  writeInputs(project);
  const programs = PAGES.flatMap((page) => blocksIn(page, "ts")).map((code, index) => {
    project.write(`example-${index}.ts`, code);
    project.write(`example-${index}.js`, transformSync(code, { loader: "ts" }).code);
    const printed = project.run(project.node, [`example-${index}.js`]);
    for (const [, figure, decimals] of code.matchAll(PROMISED)) {
      const rounded = printed.split(/\s+/).map((word) => Number(word).toFixed(decimals.length));
      assert.ok(rounded.includes(figure), `This example printed ${printed}:\n${code}`);
    }
    return `example-${index}.ts`;
  });
  const commands = PAGES.flatMap((page) => blocksIn(page, "sh"))
    .flatMap((block) => block.replaceAll("\\\n", "").split("\n"))
    // Those would use the network. test/cli runs them against a stand-in for NOAA and a local service.
    .filter((line) => line.startsWith("npx tropo ") && !/\bfetch\b|https?:/.test(line));
  // Offline, npx cannot fall back on some other package named tropo.
  for (const line of commands) project.run("sh", ["-c", `npm_config_offline=true ${line}`]);
  assert.ok(programs.length > 0 && commands.length > 0, `No examples were found in ${PAGES.join(" and ")}.`);
  console.log(`${PAGES.join(" and ")}: ${programs.length} programs and ${commands.length} commands ran.`);
  return programs;
}
