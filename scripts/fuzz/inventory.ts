import assert from "node:assert/strict";
import { readInventory } from "../../src/forecast/noaa/inventory.ts";
import type { Target } from "./run.ts";

const INVENTORY = [
  "1:0:d=2026122000:HGT:850 mb:anl:",
  "2.1:900:d=2026122000:UGRD:850 mb:6 hour fcst:",
  "2.2:900:d=2026122000:VGRD:850 mb:6 hour fcst:",
  "3:2700:d=2026122000:APCP:surface:0-6 hour acc fcst:",
].join("\n");
const FRAGMENTS = [...":\n\r.-09 ", "\r\n", "d=", "anl", " day fcst", "1e9", "99999999999999999999", "<html>"];

export const INVENTORY_TARGET: Target = {
  name: "inventories",
  input: (random) => random.mutateText(INVENTORY, FRAGMENTS),
  run(text: string | Uint8Array): void {
    for (const { offset, length, run, step } of readInventory(String(text))) {
      assert.ok(Number.isSafeInteger(offset) && offset >= 0 && Number.isFinite(run));
      assert.ok(length === undefined || (Number.isSafeInteger(length) && length > 0));
      assert.ok(step === undefined || (Number.isInteger(step) && step >= 0));
    }
  },
};
