import { GridError } from "../../src/grid.ts";
import { QueryError } from "../../src/index.ts";
import { ForecastError } from "../../src/models/forecast/tiles.ts";
import { Random } from "./random.ts";

/** `run` must return, having checked its answer, or throw one of our own errors. */
export interface Target {
  readonly name: string;
  input(random: Random): string | Uint8Array;
  run(input: string | Uint8Array, random: Random): void;
}

/** Returns how many inputs were answered; the rest were refused. @throws Error quoting the first that did neither. */
export function fuzz(target: Target, cases: number, seed: number): number {
  const random = new Random(seed);
  let answered = 0;
  for (let i = 0; i < cases; i++) {
    const input = target.input(random);
    try {
      target.run(input, random);
      answered++;
    } catch (cause) {
      if (
        cause instanceof GridError ||
        cause instanceof ForecastError ||
        (cause instanceof QueryError && cause.errors.length > 0)
      )
        continue;
      const shown =
        typeof input === "string" ? JSON.stringify(input) : `hex ${Buffer.from(input).toString("hex").slice(0, 1200)}`;
      throw new Error(`${target.name}, seed ${seed}, case ${i}: ${shown}`, { cause });
    }
  }
  return answered;
}
