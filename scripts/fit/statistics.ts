/** `weight` defaults to the same for every item. */
export function mean<Item>(
  items: readonly Item[],
  value: (item: Item) => number,
  weight: (item: Item) => number = () => 1,
): number {
  let sum = 0;
  let total = 0;
  for (const item of items) {
    sum += weight(item) * value(item);
    total += weight(item);
  }
  return sum / total;
}

export function rms<Item>(
  items: readonly Item[],
  value: (item: Item) => number,
  weight?: (item: Item) => number,
): number {
  return Math.sqrt(mean(items, (item) => value(item) ** 2, weight));
}

/** Keeps generated files short, and the same on machines whose last bits differ. */
export function significant(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}
