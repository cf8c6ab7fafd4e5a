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

/** Where a function with one minimum between 0 and `most` has it. */
export function minimise(cost: (x: number) => number, most: number): number {
  let [low, high] = [0, most];
  while (high - low > 1e-4 * most) {
    const third = (high - low) / 3;
    if (cost(low + third) < cost(high - third)) high -= third;
    else low += third;
  }
  return (low + high) / 2;
}

/** The items by their key, in the order in which the keys first appear. */
export function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  return groups;
}
