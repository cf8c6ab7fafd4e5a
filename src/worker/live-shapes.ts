// V8 compiles the look-up for the shapes of its objects, and drops that code when a shape changes or is forgotten. In
// workerd the function may then stay slow for good: `--trace-opt` shows it queued for compiling and never installed,
// probably because the job ends between two requests. So the shapes are settled at the start, and kept.
import { SOUTHERN_MIDWINTER, TablePosition } from "../atmosphere/latitude-table.ts";
import type { ModelName } from "../models/registry.ts";
import { resolveSite } from "../query/resolve/site.ts";
import { readQueryString } from "../query/text/query-string.ts";
import { NO_DATA } from "../service/data.ts";

/** A shape changes the first time that an optional number is whole, and the first time that it is absent. */
const SETTLING = ["?elevation=5&latitude=1&longitude=1&height=1&model=climate", ""];

/** A full garbage collection forgets any shape that has no live instance. It is never read. */
const kept = new Map<ModelName | "start", readonly unknown[]>();

// No site holds on to its TablePosition.
kept.set("start", [
  new TablePosition(20, 1, SOUTHERN_MIDWINTER),
  ...SETTLING.map((search) => resolveSite(readQueryString(search, []).fields, NO_DATA)),
]);

/** A model is compiled only after hundreds of look-ups. A prime does not fall in step with a caller's round of models. */
const EVERY = 31;
let count = 0;

/** Between two requests none of a look-up's objects is live, so those of one recent look-up of each model are kept. */
export function keepShapes(model: ModelName, objects: readonly unknown[]): void {
  count = (count + 1) % EVERY;
  if (count === 0) kept.set(model, objects);
}
