import { altshuler } from "./1974/altshuler.ts";
import { crpl } from "./1974/crpl.ts";
import { auto } from "./auto.ts";
import { climate } from "./climate/climate.ts";
import { forecast } from "./forecast/forecast.ts";
import type { Model, ModelChoice } from "./model.ts";
import { profile } from "./profile/profile.ts";
import { mops } from "./published/mops.ts";
import { saastamoinen } from "./published/saastamoinen.ts";
import { unb3m } from "./published/unb3m.ts";

/** A new model goes here. The routes, the command, OpenAPI, the page and the shared tests all read this list. */
const REGISTERED = [altshuler, crpl, saastamoinen, mops, unb3m, climate, forecast, profile] as const;

export type ModelName = (typeof REGISTERED)[number]["name"] | typeof auto.name;
export type NamedModel = Model<ModelName> | ModelChoice<ModelName, ModelName>;

/** The models that compute. */
export const MODELS: readonly Model<ModelName>[] = REGISTERED;
/** Those that need no data at run time. */
export const STANDALONE_MODELS: readonly Model<ModelName>[] = MODELS.filter((model) => !model.data);
/** All that a query may ask for. */
export const NAMED_MODELS: readonly NamedModel[] = [...MODELS, auto];

export const DEFAULT_MODEL: Model<ModelName> = altshuler;

export function findModel(name: string): NamedModel | undefined {
  return NAMED_MODELS.find((model) => model.name === name);
}
