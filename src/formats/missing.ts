import { isPlainNumber } from "../query/text/number.ts";

/** So that -999, -999.0 and -999,00 are one marker, and NaN and nan another. */
function keyOf(value: string): string | number {
  const text = value.trim().replace("−", "-");
  const plain = text.replace(",", ".");
  return isPlainNumber(plain) ? Number(plain) : text.toLowerCase();
}

/** A test for the values that the user says mean "absent"; none if there are none. */
export function missingTest(markers: readonly string[] = []): ((value: string) => boolean) | undefined {
  const keys = new Set(markers.map(keyOf));
  return keys.size > 0 ? (value) => keys.has(keyOf(value)) : undefined;
}
