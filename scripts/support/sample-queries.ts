import type { ModelName } from "../../src/models/registry.ts";
import { findModel } from "../../src/models/registry.ts";
import type { Query } from "../../src/query/query.ts";

/** The `i`th of a repeatable run of good queries, each at a place and time of its own. */
export function sampleQuery(i: number, model: ModelName): Query {
  const query: Query = {
    model,
    elevation: (500 + ((i * 7919) % 8500)) / 100,
    latitude: (((i * 104_729) % 1_600_001) - 800_000) / 1e4,
    height: ((i * 613) % 30_011) / 10,
    date: 1_700_000_000 + 977 * i,
  };
  if (findModel(model)?.needs.includes("longitude"))
    query.longitude = (((i * 15_485_863) % 3_600_001) - 1_800_000) / 1e4;
  return query;
}

export function searchOf(query: object): string {
  return `?${Object.entries(query)
    .map((pair) => pair.join("="))
    .join("&")}`;
}
