import type { Tally } from "../formats/reading/tally.ts";
import { describeFaults } from "../query/errors.ts";
import type { Batch } from "../service/batch.ts";
import { counted, grouped } from "../support/wording.ts";

/** The warnings and failures of a batch. No lines if there are none. */
export function describeProblems({ rows, failed }: Batch, { warnings, failures }: Tally): string[] {
  const lines = [...warnings].map(
    ([code, { count, place, detail }]) => `Warning ${code} on ${counted(count, "row")}, first at ${place}: ${detail}`,
  );
  if (failed === 0) return lines;
  const listed = failures.map(({ place, errors }) => `  ${place}: ${describeFaults(errors)}`);
  const more = failed - failures.length;
  if (more > 0) listed.push(`  and ${counted(more, "more row")}, each with its reason in the output.`);
  return [...lines, [`${grouped(failed)} of ${counted(rows, "row")} failed:`, ...listed].join("\n")];
}
