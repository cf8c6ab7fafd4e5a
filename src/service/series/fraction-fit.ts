import { ContinuedFraction } from "../../atmosphere/continued-fraction.ts";
import { sinDegrees } from "../../atmosphere/sine.ts";
import type { Degrees } from "../../atmosphere/units.ts";

type Triple = readonly [number, number, number];

/** Where the fraction is made to equal the function. They are low, since all mapping functions agree higher up. */
const NODES: Triple = [3, 5, 10];
/** Between the usual hydrostatic and wet coefficients. */
const FIRST_GUESS: Triple = [8e-4, 2e-3, 5e-2];
/** Of a mapping factor. */
const TOLERANCE = 1e-9;
const MAX_ITERATIONS = 30;
const DIFFERENCE_STEP = 1e-9;

function each(valueAt: (index: number) => number): Triple {
  return [valueAt(0), valueAt(1), valueAt(2)];
}

function factorsAtNodes([a, b, c]: Triple): Triple {
  const fraction = new ContinuedFraction(a, b, c);
  return each((node) => fraction.at(sinDegrees(NODES[node])));
}

function determinant([u, v, w]: readonly Triple[]): number {
  return u[0] * (v[1] * w[2] - v[2] * w[1]) - u[1] * (v[0] * w[2] - v[2] * w[0]) + u[2] * (v[0] * w[1] - v[1] * w[0]);
}

/** Cramer's rule. */
function solve(columns: readonly Triple[], right: Triple): Triple {
  const whole = determinant(columns);
  return each((unknown) => determinant(columns.map((column, i) => (i === unknown ? right : column))) / whole);
}

/**
 * The a, b and c of the continued fraction that follows a mapping function, by Newton's method. A function that is
 * such a fraction gets its own coefficients back. Niell's, which adds a term for the height, is followed closely.
 */
export function fitFraction(mapping: (elevation: Degrees) => number): Triple {
  const wanted = each((node) => mapping(NODES[node]));
  let guess = FIRST_GUESS;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const factors = factorsAtNodes(guess);
    const residual = each((node) => wanted[node] - factors[node]);
    if (residual.every((value) => Math.abs(value) < TOLERANCE)) return guess;
    const jacobian = guess.map((_, changed) => {
      const nearby = factorsAtNodes(each((i) => guess[i] + (i === changed ? DIFFERENCE_STEP : 0)));
      return each((node) => (nearby[node] - factors[node]) / DIFFERENCE_STEP);
    });
    const change = solve(jacobian, residual);
    // No step may more than halve a coefficient: below zero the fraction has a pole above the horizon.
    const share = Math.min(1, ...guess.map((value, i) => (change[i] < 0 ? -value / (2 * change[i]) : 1)));
    guess = each((i) => guess[i] + share * change[i]);
  }
  throw new Error(`No continued fraction gives the mapping factors ${wanted.join(", ")}.`);
}
