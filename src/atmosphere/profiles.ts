import type { Metres, NUnits } from "./units.ts";

/** Refractivity against height above sea level: continuous, and all but zero at `top`. */
export interface Profile {
  /** Vacuum lies above. */
  readonly top: Metres;
  /** Heights at which the gradient jumps, ascending. */
  readonly kinks: readonly Metres[];
  refractivity(height: Metres): NUnits;
  /** dN/dz in N units per metre. `refractivity` is N at that height, which saves computing an exponential again. */
  gradient(height: Metres, refractivity: NUnits): number;
}

const TOP: Metres = 120_000;
/** The CRPL atmosphere passes through 105 N units at 9 km, and decays by 0.1424 per km above. */
export const PIVOT_HEIGHT: Metres = 9000;
const PIVOT_REFRACTIVITY: NUnits = 105;
export const UPPER_DECAY = 0.1424e-3;

/** The CRPL Reference Atmosphere 1958: linear for a kilometre, then two exponentials. */
export class CrplProfile implements Profile {
  readonly top = TOP;
  readonly kinks: readonly Metres[];
  /** Of the layer above the last kink. */
  readonly upperScaleHeight: Metres = 1 / UPPER_DECAY;
  private readonly linearTop: Metres;
  private readonly atLinearTop: NUnits;
  private readonly slope: number;
  private readonly decay: number;

  constructor(surfaceRefractivity: NUnits, ground: Metres) {
    const firstKilometre = -7.32 * Math.exp(0.005577 * surfaceRefractivity);
    this.linearTop = ground + 1000;
    this.atLinearTop = surfaceRefractivity + firstKilometre;
    this.slope = firstKilometre / 1000;
    this.decay = Math.log(this.atLinearTop / PIVOT_REFRACTIVITY) / (PIVOT_HEIGHT - this.linearTop);
    this.kinks = [this.linearTop, PIVOT_HEIGHT];
  }

  refractivity(height: Metres): NUnits {
    if (height <= this.linearTop) return this.atLinearTop + this.slope * (height - this.linearTop);
    if (height <= PIVOT_HEIGHT) return this.atLinearTop * Math.exp(-this.decay * (height - this.linearTop));
    return PIVOT_REFRACTIVITY * Math.exp(-UPPER_DECAY * (height - PIVOT_HEIGHT));
  }

  gradient(height: Metres, refractivity: NUnits): number {
    if (height <= this.linearTop) return this.slope;
    return -refractivity * (height <= PIVOT_HEIGHT ? this.decay : UPPER_DECAY);
  }
}

/**
 * The one exponential that has a given refractivity at the antenna and a given zenith delay above it.
 * Bending depends on little else, so this serves to convert elevations for a model that has no profile.
 */
export function exponentialProfile(antenna: Metres, refractivity: NUnits, zenithDelay: Metres): Profile {
  const decay = (1e-6 * refractivity) / zenithDelay;
  return {
    top: antenna + TOP,
    kinks: [],
    refractivity: (height) => refractivity * Math.exp(-decay * (height - antenna)),
    gradient: (_height, here) => -decay * here,
  };
}
