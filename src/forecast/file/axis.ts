/** Where a value lies among ascending nodes. */
export interface AxisPosition {
  /** The node at or before the value. It is the last node only if that is the only one. */
  readonly index: number;
  /** Of the way from that node to the next. */
  readonly fraction: number;
}

/** @throws RangeError if the value is outside the nodes. `name` says what it is. */
export function locate(nodes: readonly number[], value: number, name: string): AxisPosition {
  let low = 0;
  let high = nodes.length - 1;
  if (!(value >= nodes[low] && value <= nodes[high])) throw new RangeError(`The tile does not hold that ${name}.`);
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (nodes[middle] <= value) low = middle;
    else high = middle;
  }
  return { index: low, fraction: high === low ? 0 : (value - nodes[low]) / (nodes[high] - nodes[low]) };
}
