import type { Fault } from "../../query/errors.ts";
import type { Fields } from "../../query/fields.ts";
import { findParameter, isIn, type Parameter } from "../../query/parameters.ts";
import { likelyInputs } from "../../query/resolve/inputs.ts";
import { listed } from "../../support/wording.ts";
import { nameOf, type Reading, type Source } from "./reading.ts";
import type { Syntax } from "./syntax.ts";

/** In a fault, a value that loggers and weather services write for one that they lack. */
const MARKER = /^\w+ is "?(-999+(?:\.\d+)?|9999+(?:\.9+)?|999\.9+|M|MM|N\/?A|NaN|null)"?[, ]/i;

/** Whether neither is of use without the other. */
function goTogether(a: Parameter, b: Parameter): boolean {
  return (["ecef", "weather"] as const).some((group) => isIn(a, group) && isIn(b, group));
}

/** Watches a batch for failures that one option would fix. It costs nothing once every column has had a good value. */
export class Failures {
  private readonly reading: Reading;
  /** The sources that have had no good value yet. */
  private unproven: readonly Source[];
  private readonly blamed = new Set<Source>();
  private marker: string | undefined;

  constructor(reading: Reading) {
    this.reading = reading;
    this.unproven = reading.sources;
  }

  /** Takes a row that has been answered. */
  add(row: Fields): void {
    const { faults } = row;
    for (const { parameter, detail } of faults) {
      // A row without its angle or its place would fail all the same.
      if (!/^(?:elevation|latitude|longitude|[xyz])$/.test(parameter)) this.marker ??= MARKER.exec(detail)?.[1];
    }
    if (this.unproven.length === 0 || row.abandoned) return;
    for (const source of this.unproven) {
      if (!row.has(source.parameter.name)) continue;
      if (faults.some((fault) => this.isFaultOf(source, fault))) this.blamed.add(source);
      else this.unproven = this.unproven.filter((other) => other !== source);
    }
  }

  /** A missing pressure is the fault of the temperature that needs it. */
  private isFaultOf({ parameter }: Source, fault: Fault): boolean {
    const faulted = findParameter(fault.parameter);
    if (!faulted || faulted === parameter) return faulted === parameter;
    return goTogether(faulted, parameter) && !this.reading.sources.some((source) => source.parameter === faulted);
  }

  private unreadWith(source: Source): readonly Source[] {
    const { sources } = this.reading;
    const isMoisture = (other: Source): boolean => other.parameter.group === "moisture";
    if (isMoisture(source) && sources.some((other) => isMoisture(other) && !this.blamed.has(other))) return [source];
    return sources.filter((other) => other === source || goTogether(other.parameter, source.parameter));
  }

  notices(defaults: Fields, syntax: Syntax): string[] {
    const needed: readonly string[] = ["elevation", ...likelyInputs(defaults).model.needs];
    const notices = this.unproven
      .filter((source) => this.blamed.has(source))
      .map((source) => {
        const { name } = source.parameter;
        const unread = this.unreadWith(source);
        const unmap = syntax(...unread.map(({ unmap }) => unmap));
        const instead = needed.includes(name) && !defaults.has(name) ? `, with ${syntax([name])} in its place` : "";
        const subject = `The ${this.reading.noun} ${nameOf(source)}, read as ${name}, fails on every row`;
        return `${subject}. Give ${unmap} to leave ${listed(unread.map(nameOf), "and")} unread${instead}.`;
      });
    if (this.marker) notices.push(`Give ${syntax(["missing", this.marker])} if ${this.marker} marks a missing value.`);
    return notices;
  }
}
