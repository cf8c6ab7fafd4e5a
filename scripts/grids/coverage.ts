import { type InputName, type Place, TIME_OF_YEAR } from "../../src/models/inputs.ts";
import type { Model } from "../../src/models/model.ts";
import { listed } from "../../src/support/wording.ts";

const AXES: readonly InputName[] = ["latitude", "height", ...TIME_OF_YEAR];
/** Metres. Anything above rounding is a dependence. */
const NOISE = 1e-6;
const MONTHS = Array.from({ length: 12 }, (_, i) => i + 1);

/** For each thing that has no axis, places that a grid would answer as it does `place`, which is northern and has a month. */
function lookAlikes({ grid }: Model, place: Place & { latitude: number; month: number }): [string, Place][] {
  const { month, ...undated } = place;
  const alike: [string, Place][] = [-120, 75].map((longitude) => ["longitude", { ...place, longitude }]);
  if (grid && grid.latitude[0] < 0) {
    alike.push(["hemisphere", { ...place, latitude: -place.latitude, month: ((month + 5) % 12) + 1 }]);
  }
  for (const day of grid?.inputs.includes("date") ? [1, 28] : []) {
    alike.push(["day of the month", { ...undated, date: Date.UTC(2025, month - 1, day, day % 24) }]);
  }
  return alike;
}

/** What the model's answers are seen to depend on, whatever it declares. */
function hiddenDependences(model: Model): Set<string> {
  const found = new Set<string>();
  const answer = (place: Place): number => model.prepare(place).rangeError(10);
  for (const latitude of [12, 38, 64]) {
    for (const month of MONTHS) {
      const place = { latitude, longitude: 0, height: 300, month };
      for (const [what, other] of lookAlikes(model, place)) {
        if (!(Math.abs(answer(other) - answer(place)) <= NOISE)) found.add(what);
      }
    }
  }
  return found;
}

/** @throws Error unless all that the model's grid claims to cover lies along a grid's axes. */
export function checkCoverage(model: Model): void {
  const refuse = (reason: string): Error => new Error(`${model.name} cannot have this grid: ${reason}.`);
  if (!model.grid) throw refuse("it does not declare what its grid covers");
  if (model.data) throw refuse(`its answer depends on the ${model.data}, for which a grid has no axis`);
  const declared = [...model.needs, ...model.grid.inputs].filter((input) => !AXES.includes(input));
  const unserved = [...new Set([...declared, ...hiddenDependences(model)])];
  if (unserved.length > 0)
    throw refuse(`its answer depends on the ${listed(unserved, "and")}, for which a grid has no axis`);
}
