// Fuzzes every parser: npm run fuzz -- [--cases 1200000] [--seed 1]
import { parseArgs } from "node:util";
import { fuzz } from "./fuzz/run.ts";
import { TARGETS } from "./fuzz/targets.ts";

const { values } = parseArgs({
  options: { cases: { type: "string", default: "1200000" }, seed: { type: "string", default: "1" } },
});
const [cases, seed] = [Math.ceil(Number(values.cases) / TARGETS.length), Number(values.seed)];
if (!(cases > 0) || !Number.isInteger(seed))
  throw new Error("--cases must be a positive number, and --seed a whole one.");

for (const target of TARGETS) {
  const answered = fuzz(target, cases, seed);
  console.log(`${target.name}: ${cases} cases, ${answered} answered, ${cases - answered} refused`);
}
