import { type Air, hydrostaticRefractivity, SCALE_PER_KELVIN, wetThickness } from "../../atmosphere/air-column.ts";
import { ContinuedFraction } from "../../atmosphere/continued-fraction.ts";

/**
 * A mapping function depends on the air only through how high it lies, in Earth radii, and how much it bends
 * the ray. So the fraction's a, b and c are each linear in a few such numbers, at any place and height.
 */
export type Shape = readonly number[];

/** For a, then b, then c: a constant and a slope for each number of a `Shape`. */
export type Slopes = readonly number[];

export interface MappingSlopes {
  readonly hydrostatic: Slopes;
  readonly wet: Slopes;
}

export function hydrostaticShape(air: Air): Shape {
  return [
    air.thickness / air.radius,
    (SCALE_PER_KELVIN * air.temperature) / air.radius,
    1e-6 * hydrostaticRefractivity(air),
  ];
}

export function wetShape(air: Air): Shape {
  const thickness = wetThickness(air.wetDecay);
  // The dry refractivity as the vapour meets it, thinned over the vapour's depth.
  const dry = (1e-6 * hydrostaticRefractivity(air) * air.thickness) / (air.thickness + thickness);
  return [thickness / air.radius, dry, air.wet * air.wetDecay];
}

export function fractionFor(shape: Shape, slopes: Slopes): ContinuedFraction {
  return new ContinuedFraction(linear(shape, slopes, 0), linear(shape, slopes, 1), linear(shape, slopes, 2));
}

function linear(shape: Shape, slopes: Slopes, coefficient: number): number {
  const at = coefficient * (shape.length + 1);
  let sum = slopes[at];
  for (let i = 0; i < shape.length; i++) sum += slopes[at + 1 + i] * shape[i];
  return sum;
}
