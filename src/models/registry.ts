import { altshuler } from "./1974/altshuler.ts";
import { crpl } from "./1974/crpl.ts";
import { climate } from "./climate/climate.ts";
import type { Model } from "./model.ts";
import { mops } from "./published/mops.ts";
import { saastamoinen } from "./published/saastamoinen.ts";
import { unb3m } from "./published/unb3m.ts";

/** Every model. The routes, the command, OpenAPI, the page and the shared tests all read this list. */
export const MODELS = [altshuler, crpl, saastamoinen, mops, unb3m, climate] as const satisfies readonly Model[];

export type ModelName = (typeof MODELS)[number]["name"];

export const DEFAULT_MODEL: Model<ModelName> = altshuler;
