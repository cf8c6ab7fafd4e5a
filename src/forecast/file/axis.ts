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

  hasNodes(nodes: readonly number[]): boolean {
    return nodes.length === this.length && nodes.every((node, i) => node === this.nodes[i]);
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

/**
 * Makes axes of one name, and gives the last again if its nodes are the same. A run's tiles have the same times and
 * heights, and one axis for them all stays in the processor's cache.
 */
export function sharedAxes(name: string): (nodes: readonly number[]) => Axis {
  let last: Axis | undefined;
  return (nodes) => {
    if (!last?.hasNodes(nodes)) last = new Axis(name, nodes);
    return last;
  };
}
