// Puts a sounding's levels in order from the ground up, whatever its kind.

import { counted } from "../support/wording.ts";
import { soundingError } from "./sounding.ts";

/** A run of levels counts as going one way if this share of its steps do. A balloon also bobs. */
const STEADY = 0.8;
/** Fewer levels out of place are sorted in. So many, from near the ground again, are another ascent. */
const SECOND_ASCENT = 5;

/** Whether most of the steps that move at all go up (`sign` 1) or down (−1). */
function goes(sign: 1 | -1, altitudes: readonly number[]): boolean {
  const steps = altitudes.slice(1).map((altitude, i) => Math.sign(altitude - altitudes[i]));
  const along = steps.filter((step) => step === sign).length;
  return along > 0 && along >= STEADY * steps.filter((step) => step !== 0).length;
}

/**
 * `altitude` is any number that rises with height. The fall after a balloon bursts is left out. Of levels at one
 * altitude, `merge` makes one, or throws.
 * @throws QueryError if a second ascent follows the first.
 */
export function fromTheGroundUp<Item extends { readonly line: number }>(
  levels: readonly Item[],
  altitude: (level: Item) => number,
  merge: (first: Item, repeat: Item) => Item,
  notes: string[],
): Item[] {
  const altitudes = levels.map(altitude);
  const peak = altitudes.reduce((best, value, i) => (value > altitudes[best] ? i : best), 0);
  let kept = levels;
  if (goes(1, altitudes.slice(0, peak + 1)) && peak >= SECOND_ASCENT && goes(-1, altitudes.slice(peak + 1))) {
    kept = levels.slice(0, peak + 1);
    notes.push(`Left out the descent, from line ${levels[peak + 1].line}.`);
  } else if (goes(1, altitudes)) {
    const restart = altitudes.findIndex(
      (value, i) => value <= altitudes[1] && altitudes[i - 1] > altitudes[SECOND_ASCENT],
    );
    if (restart > 0 && goes(1, altitudes.slice(restart, restart + SECOND_ASCENT)) && levels[restart + SECOND_ASCENT]) {
      const remedy = "Give one ascent, or a column with the time of each. If it is all one ascent, sort its levels";
      throw soundingError(`Line ${levels[restart].line} starts from the ground again. ${remedy}.`);
    }
  }

  const ordered: Item[] = [];
  for (const level of [...kept].sort((a, b) => altitude(a) - altitude(b))) {
    const last = ordered.length - 1;
    if (last >= 0 && altitude(ordered[last]) === altitude(level)) ordered[last] = merge(ordered[last], level);
    else ordered.push(level);
  }
  if (ordered.length < kept.length) notes.push(`Merged ${counted(kept.length - ordered.length, "repeated level")}.`);
  return ordered;
}
