import leven from "leven";

/** A name in lower case, without spaces, hyphens and underscores. */
export function foldName(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, "");
}

/** " Did you mean …?" if `text` looks like a misspelling or the start of a candidate, else nothing. */
export function suggest(text: string, candidates: readonly string[]): string {
  const typed = foldName(text.slice(0, 40));
  let best = "";
  let least = typed.length < 5 ? 2 : 3;
  for (const candidate of candidates) {
    const folded = foldName(candidate);
    const partial =
      Math.min(typed.length, folded.length) >= 3 && (folded.startsWith(typed) || typed.startsWith(folded));
    const distance = Math.min(partial ? 1.5 : 3, typed.length > 2 ? leven(typed, folded, { maxDistance: 3 }) : 3);
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best && ` Did you mean ${best}?`;
}
