export type Degrees = number;
export type Metres = number;
export type Hectopascals = number;
export type Celsius = number;
/** Refractivity: the refractive index is 1 + 1e-6 · N. */
export type NUnits = number;

/** `apparent` is the direction the signal arrives from; `geometric` is the straight line to the satellite. */
export type ElevationType = "apparent" | "geometric";

export const METRES_PER_FOOT = 0.3048;
export const METRES_PER_NANOSECOND = 0.299792458;
export const RADIANS_PER_DEGREE = Math.PI / 180;
export const ZERO_CELSIUS = 273.15;
