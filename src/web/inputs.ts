import { findModel, type ModelName } from "../models/registry.ts";
import { PARAMETERS } from "../query/parameters.ts";
import type { ParameterName } from "../query/query.ts";
import { toMinute } from "../support/wording.ts";

/** A query as it was typed. */
export type Inputs = Partial<Record<ParameterName, string>>;

/** The model for anyone who knows their place. */
export const PLACE_MODEL: ModelName = "auto";

/** The parameters whose bare numbers are in the query's units. */
export const LENGTHS: readonly ParameterName[] = PARAMETERS.filter(
  (parameter) => parameter.kind === "number" && parameter.inQueryUnits,
).map(({ name }) => name);

/** What the page opens on. Amsterdam is at sea level, so the example leaves no height behind when the place is changed. */
export function openingExample(): Inputs {
  return { elevation: "5", latitude: "52.37", longitude: "4.9", date: toMinute(Date.now()), model: PLACE_MODEL };
}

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

/** Those of the inputs that say where the receiver is. */
export function positionOf({ latitude, longitude, height, heightReference, x, y, z, units }: Inputs): Inputs {
  const position = Object.entries({ latitude, longitude, height, heightReference, x, y, z, units });
  return Object.fromEntries(position.filter(([, text]) => text !== undefined));
}
