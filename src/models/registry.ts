import { altshuler } from "./altshuler.ts";
import { climate } from "./climate.ts";
import { crpl } from "./crpl.ts";
import type { Model } from "./model.ts";
import { mops } from "./mops.ts";
import { saastamoinen } from "./saastamoinen.ts";
import { unb3m } from "./unb3m.ts";

/** Every model. The routes, the command, OpenAPI, the page and the shared tests all read this list. */
export const MODELS = [altshuler, crpl, saastamoinen, mops, unb3m, climate] as const satisfies readonly Model[];

export type ModelName = (typeof MODELS)[number]["name"];

export const DEFAULT_MODEL: Model<ModelName> = altshuler;
