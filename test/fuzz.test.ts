import { expect, it } from "vitest";
import { fuzz } from "../scripts/fuzz/run.ts";
import { TARGETS } from "../scripts/fuzz/targets.ts";

it.each(TARGETS)("gives a finite answer or our own error for fuzzed $name", (target) => {
  const answered = fuzz(target, 3000, 1974);
  // Both outcomes must be common, or the fuzzer is not reaching the code.
  expect(answered).toBeGreaterThan(100);
  expect(answered).toBeLessThan(2900);
});
