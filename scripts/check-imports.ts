// Checks the direction of every import in src, types included.
import { globSync, readFileSync } from "node:fs";
import { importFaults } from "./imports/rules.ts";

process.chdir(`${import.meta.dirname}/..`);
const paths = globSync("src/**/*.ts").map((path) => path.replaceAll("\\", "/"));
const faults = paths.flatMap((path) => importFaults(path, readFileSync(path, "utf8")));
for (const fault of faults) console.error(fault);
console.log(`Checked the imports of ${paths.length} files: ${faults.length} wrong.`);
if (faults.length > 0) process.exitCode = 1;
