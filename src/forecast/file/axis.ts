import { BoundedCache } from "../../support/bounded-cache.ts";

/** An ascending axis, and where on it the last value fell. It keeps the result so that a look-up allocates nothing. */
export class Axis {
  readonly length: number;
  /** The node at or before the value. */
  index = 0;
  /** Of the way from that node to the next. */
  fraction = 0.5;
  private readonly name: string;
  private readonly nodes: Float64Array;

  constructor(name: string, nodes: readonly number[]) {
    this.length = nodes.length;
    this.name = name;
    this.nodes = Float64Array.from(nodes);
  }

  locate(value: number): void {
    const { nodes, index } = this;
    // A receiver is nearly always in the cell where it last was.
    if (index + 1 < this.length && value >= nodes[index] && value < nodes[index + 1]) {
      this.fraction = (value - nodes[index]) / (nodes[index + 1] - nodes[index]);
    } else this.search(value);
  }

  private search(value: number): void {
    const { nodes } = this;
    let low = 0;
    let high = this.length - 1;
    if (!(value >= nodes[low] && value <= nodes[high]))
      throw new RangeError(`The tile does not hold that ${this.name}.`);
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (nodes[middle] <= value) low = middle;
      else high = middle;
    }
    this.index = low;
    this.fraction = high === low ? 0 : (value - nodes[low]) / (nodes[high] - nodes[low]);
  }
}

/** Bounded by the count of their nodes, with room for those of a few runs. */
const shared = new BoundedCache<string, Axis>(8192, ({ length }) => length);

/** A run's tiles have few axes between them, and one that they share stays in the processor's cache. */
export function axisOf(name: string, nodes: readonly number[]): Axis {
  const key = `${name} ${nodes.join()}`;
  let axis = shared.get(key);
  if (!axis) {
    axis = new Axis(name, nodes);
    shared.set(key, axis);
  }
  return axis;
}
