import { askForecast } from "../service.ts";

const TILE_ROUTE = "/v1/forecast/{id}/{tile}.bin";

interface ApiDocument {
  readonly paths: Readonly<Record<string, { readonly get: { readonly parameters: Record<string, unknown>[] } }>>;
}

/** A tile's address holds the id of a run, which changes every few hours. So its example is filled in here. */
export async function withCurrentRun(text: string): Promise<string> {
  const served = await askForecast();
  const run = served.ok && served.value;
  if (!run) return text;
  const document = JSON.parse(text) as ApiDocument;
  for (const parameter of document.paths[TILE_ROUTE].get.parameters) {
    if (parameter.name === "id") parameter.example = run.id;
  }
  return JSON.stringify(document);
}
