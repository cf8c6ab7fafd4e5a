import { findModel, type ModelName } from "../models/registry.ts";
import type { ParameterName } from "../query/query.ts";

/** A query as it was typed. */
export type Inputs = Partial<Record<ParameterName, string>>;

/** The README's example. */
export const EXAMPLE: Inputs = { elevation: "5", latitude: "45", season: "summer" };

/** The model for anyone who knows their place. */
export const PLACE_MODEL: ModelName = "auto";

/** Whether the chosen model makes use of a longitude, so that there is no better one to offer. */
export function usesPlace({ model = "" }: Inputs): boolean {
  return model === PLACE_MODEL || (findModel(model)?.needs.includes("longitude") ?? false);
}

/** Leaves nothing that a shell, a string literal or a chat program's link finder would act on. */
function encode(text: string): string {
  // A lone surrogate would make encodeURIComponent throw.
  return encodeURIComponent(text.replace(/\p{Cs}/gu, "\ufffd"))
    .replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
    .replaceAll("%3A", ":");
}

/** With its "?", unless there is nothing to ask. */
export function queryString(values: Readonly<Record<string, string | undefined>>): string {
  const pairs = Object.entries(values).flatMap(([name, text]) => (text === undefined ? [] : `${name}=${encode(text)}`));
  return pairs.length > 0 ? `?${pairs.join("&")}` : "";
}
