import { altshuler } from "./1974/altshuler.ts";
import { crpl } from "./1974/crpl.ts";
import { climate } from "./climate/climate.ts";
import type { Model } from "./model.ts";
import { mops } from "./published/mops.ts";
import { saastamoinen } from "./published/saastamoinen.ts";
import { unb3m } from "./published/unb3m.ts";

/** Every model. The routes, the command, OpenAPI, the page and the shared tests all read this list. */
const REGISTERED = [altshuler, crpl, saastamoinen, mops, unb3m, climate] as const;

export type ModelName = (typeof REGISTERED)[number]["name"];

export const MODELS: readonly Model<ModelName>[] = REGISTERED;

export const DEFAULT_MODEL: Model<ModelName> = altshuler;

export function findModel(name: string): Model<ModelName> | undefined {
  return MODELS.find((model) => model.name === name);
}
