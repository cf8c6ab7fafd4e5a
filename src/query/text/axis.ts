import { show } from "../../support/wording.ts";
import { Fields } from "../fields.ts";
import { parameterNamed } from "../parameters.ts";
import { inUnits } from "../quantities.ts";
import { readValue } from "./read.ts";

/** A table's axis whose length is known before any of it is allocated. */
export interface Axis {
  readonly length: number;
  at(index: number): number;
}

export function listAxis(values: readonly number[]): Axis {
  return { length: values.length, at: (index) => values[index] };
}

/** Drops the noise of binary fractions, so that 5:6:0.1 holds 5.3 and not 5.300000000000001. */
function tidy(value: number): number {
  return Number(value.toFixed(9)) + 0;
}

function readItem(name: "elevations" | "heights", raw: unknown, fields: Fields): number | undefined {
  const parameter = parameterNamed(name === "heights" ? "height" : "elevation");
  const item = new Fields();
  readValue(item, parameter, raw);
  const value = name === "heights" ? item.height : item.elevation;
  if (value === undefined) return fields.fault(name, `In ${name}: ${item.faults[0]?.detail ?? "a value is empty."}`);
  if (name === "elevations" || !item.stated) return value;
  return tidy(inUnits(value, fields.units));
}

/** Reads `start:stop:step`, a comma list or an array. Heights come back in the query's units. */
export function readAxis(name: "elevations" | "heights", raw: unknown, fields: Fields): Axis | undefined {
  const stepped = typeof raw === "string" && raw.includes(":");
  const items: unknown[] = Array.isArray(raw) ? raw : typeof raw === "string" ? raw.split(stepped ? ":" : ",") : [raw];
  if (items.length === 0 || (stepped && items.length !== 3)) {
    return fields.fault(
      name,
      `${name} is ${show(raw)}, but must be start:stop:step or a comma list, like 5:90:5 or 5,10,30.`,
    );
  }
  if (!stepped && typeof raw === "string" && /\d,0\d\d(?!\d)/.test(raw)) {
    return fields.fault(name, `${name} is ${show(raw)}, but commas separate values here. Write 1000, not 1,000.`);
  }
  const values: number[] = [];
  for (const item of items) {
    const value = readItem(name, item, fields);
    if (value === undefined) return undefined;
    values.push(value);
  }
  const worded = items.filter((_, i) => values[i] !== 0).map((item) => /[a-df-z'′]/i.test(String(item)));
  if (worded.includes(true) && worded.includes(false)) {
    return fields.fault(name, `${name} is ${show(raw)}, but either every value or none must state a unit.`);
  }
  if (!stepped) return listAxis(values);

  const [start, stop, step] = values;
  if (step === 0 || (stop - start) / step < 0) {
    return fields.fault(
      name,
      `${name} is ${show(raw)}, but a step of ${show(step)} never gets from ${show(start)} to ${show(stop)}.`,
    );
  }
  if (stop !== start && Math.abs(step) > Math.abs(stop - start)) {
    return fields.fault(
      name,
      `${name} is ${show(raw)}, whose step is longer than its span. The order is start:stop:step.`,
    );
  }
  return { length: Math.floor((stop - start) / step + 1e-9) + 1, at: (index) => tidy(start + index * step) };
}
