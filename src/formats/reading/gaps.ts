import type { Fields } from "../../query/fields.ts";
import { nameOf, placeOf, type Reading, type Source, showDefault } from "./reading.ts";

const PLACE_AND_TIME: readonly string[] = ["latitude", "longitude", "height", "date"];

/** Rows of one kind: how many, and where the first is. */
interface Count {
  rows: number;
  readonly first: string;
}

function describeCount({ rows, first }: Count): string {
  return rows === 1 ? `1 row (${first}) has` : `${rows} rows (first at ${first}) have`;
}

/** Counts the rows that are answered though they seem to lack their own place or time. */
export class Gaps {
  private readonly defaults: Fields;
  /** The sources whose empty cells are counted. */
  private readonly watched: readonly Source[];
  private readonly counts = new Map<Source | "no fix", Count>();
  private rows = 0;

  constructor({ sources, noun }: Reading, defaults: Fields) {
    this.defaults = defaults;
    // An object often leaves out a key on purpose, but an empty cell is more often a gap in the log.
    this.watched = sources.filter(
      ({ parameter: { name } }) => defaults.has(name) || (noun === "column" && PLACE_AND_TIME.includes(name)),
    );
  }

  /** Takes a row before the defaults fill it in. */
  add(row: Fields, line: number | undefined): void {
    this.rows++;
    if (row.faults.length > 0) return;
    if (row.latitude === 0 && row.longitude === 0) this.count("no fix", line);
    for (const source of this.watched) if (row.get(source.parameter.name) === undefined) this.count(source, line);
  }

  notices(): string[] {
    return [...this.counts].map(([kind, count]) => {
      if (kind === "no fix") {
        return `${describeCount(count)} latitude and longitude exactly 0, which usually means no fix. Such a row is answered for 0°, 0° all the same.`;
      }
      const { parameter } = kind;
      // With a sounding, the default is the height of its launch.
      const builtIn = parameter.name === "height" && this.defaults.model !== "profile" ? "height 0" : undefined;
      const taken = this.defaults.has(parameter.name) ? showDefault(parameter, this.defaults) : builtIn;
      return `${describeCount(count)} no value in ${nameOf(kind)}${taken ? `, where the default is ${taken}` : ""}.`;
    });
  }

  private count(kind: Source | "no fix", line: number | undefined): void {
    const known = this.counts.get(kind);
    if (known) known.rows++;
    else this.counts.set(kind, { rows: 1, first: placeOf(line, this.rows) });
  }
}
