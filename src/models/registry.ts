import { altshuler } from "./altshuler.ts";
import { crpl } from "./crpl.ts";
import type { Model } from "./model.ts";

/** Every model. The routes, the command, OpenAPI, the page and the shared tests all read this list. */
export const MODELS = [altshuler, crpl] as const satisfies readonly Model[];

export type ModelName = (typeof MODELS)[number]["name"];

export const DEFAULT_MODEL: Model<ModelName> = altshuler;
