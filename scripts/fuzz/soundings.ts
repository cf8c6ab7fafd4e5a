import assert from "node:assert/strict";
import { openProfile } from "../../src/profile.ts";
import { LAUNCH, wyomingCsv } from "../support/wyoming-csv.ts";
import type { Random } from "./random.ts";
import type { Target } from "./run.ts";

const IGRA_LEVELS = `21 -9999  99500B-9999   150B-9999    30   300    50
10 -9999  85000  1500B   70B  600    70    20   100
20 -9999  77100 -9999 -9999 -9999 -9999    30   120
10 -9999  70000  3080B  -30B-9999   100    40    30
10 -9999  50000  5660B -190B-9999   120   140    60
10 -9999  30000  9260B -440B-9999 -8888   180    70
`;
const IGRA = ["12 1115", "00 2315"]
  .map((clock) => `#ZZM00012345 2026 12 20 ${clock}    6 ncdc-gts          -125000  -772500\n${IGRA_LEVELS}`)
  .join("");
const TEXT_LIST = `-----------------------------------
   PRES   HGHT   TEMP   DWPT   RELH
    hPa     m      C      C      %
-----------------------------------
 1000.0    140
  995.0    190   15.0   12.0     82
  850.0   1500    7.0    0.0     61
  700.0   3080   -3.0            46
  500.0   5660  -19.0  -31.0     34
`;
/** It has a duct. */
const REFRACTIVITY = "height;refractivity\n0;380\n50;350,5\n300;330\n320;345\n3000;220\n9000;105\n21000;18\n";
const TABLES = [wyomingCsv(12, 12_000), TEXT_LIST, REFRACTIVITY];

const FRAGMENTS = [
  ...'0159 .,;-+"#M\n\t',
  ...["\r\n", "\ufeff", "NaN", "-9999", "999.9", "1e999", "1e-300", "00000", "_km", " (K)", "0;0\n", "60000;0\n"],
];

/** Whatever opens must give a finite delay and sigma, or a refusal, for any ray. */
function trace(input: string | Uint8Array, random: Random): void {
  const sounding = openProfile(input);
  const site = sounding.createSite({
    date: LAUNCH.date,
    elevationType: random.pick(["apparent", "geometric"] as const),
    ...(random.oneIn(3) && { height: random.pick([150, 310, 3000, 50_000]) }),
  });
  assert.ok(sounding.reading().length > 0);
  for (const elevation of [90, 5, 1, random.below(1000) / 1000, 0]) {
    const [delay, sigma] = [site.rangeError(elevation), site.sigma(elevation)];
    assert.ok(delay > 0 && delay < 2000, `a delay of ${delay} m at ${elevation}°`);
    assert.ok(sigma > 0 && Number.isFinite(sigma), `a sigma of ${sigma} m at ${elevation}°`);
  }
}

export const SOUNDING_TARGETS: readonly Target[] = [
  { name: "IGRA soundings", input: (random) => random.mutateText(IGRA, FRAGMENTS), run: trace },
  { name: "tables of soundings", input: (random) => random.mutateText(random.pick(TABLES), FRAGMENTS), run: trace },
];
