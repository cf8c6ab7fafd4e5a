import assert from "node:assert/strict";
import { checkDelays } from "../../src/forecast/file/check-delays.ts";
import { findEpochs, readVmfGrid } from "../../src/forecast/vmf/grid.ts";
import { VmfImport } from "../../src/forecast/vmf/import.ts";
import { readOrography } from "../../src/forecast/vmf/orography.ts";
import { vmfGrid, vmfOrography } from "../support/invented-vmf.ts";
import type { Random } from "./random.ts";
import type { Target } from "./run.ts";

/** Eight nodes, so that an edit is as likely to fall in the header as among them. */
const GRID = vmfGrid({ spacing: 90 });
const OROGRAPHY = vmfOrography({ spacing: 90 });
const FRAGMENTS = [
  ..."0159 .-+!:e\n\t",
  "\r\n",
  "\ufeff",
  "NaN",
  "1e999",
  "0x10",
  "99999999",
  "VMF1",
  "90 -90 0 360 2 0\n",
];

/** Whatever is imported must be fit to write. */
function importText(grid: string, orography: string, random: Random): void {
  const bytes = Buffer.from(grid);
  const read = (offset: number, length: number): Buffer => bytes.subarray(offset, offset + length);
  const run = new VmfImport(readOrography(orography), { force: random.oneIn(2) });
  for (const { offset, length } of findEpochs({ read, size: bytes.length })) {
    const delays = run.add(readVmfGrid(read(offset, length).toString()));
    assert.doesNotThrow(() => checkDelays(delays));
    assert.ok(delays.steps[0].hydrostatic.every((value) => value > 0));
  }
}

export const VMF_TARGETS: readonly Target[] = [
  {
    name: "VMF grids",
    input: (random) => random.mutateText(GRID, FRAGMENTS),
    run: (text, random) => importText(String(text), OROGRAPHY, random),
  },
  {
    name: "VMF orographies",
    input: (random) => random.mutateText(OROGRAPHY, FRAGMENTS),
    run: (text, random) => importText(GRID, String(text), random),
  },
];
