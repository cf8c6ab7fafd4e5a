import { findParameter, PARAMETERS } from "../query/parameters.ts";
import { queryPairs } from "../query/text/pairs.ts";
import { suggest } from "../support/spelling.ts";
import { show } from "../support/wording.ts";
import { SNIPPET_KINDS, type SnippetKind } from "./answer/snippets.ts";
import { type Inputs, openingExample, queryString } from "./inputs.ts";

/** All that a link reproduces. */
export interface View {
  readonly inputs: Inputs;
  /** Set once the map's slider has been moved. */
  readonly mapMonth: number | undefined;
  readonly snippet: SnippetKind;
}

const NAMES = PARAMETERS.map((parameter) => parameter.name);

/** The page takes the API's own query string. `ignored` says which parts of it have no place in the form. */
export function readAddress(search: string): { view: View; ignored: string[] } {
  const inputs: Inputs = {};
  const ignored: string[] = [];
  let mapMonth: number | undefined;
  let snippet: SnippetKind = "url";
  for (const [name, text] of queryPairs(search)) {
    const parameter = findParameter(name);
    if (name === "mapMonth") mapMonth = /^(?:[1-9]|1[0-2])$/.test(text) ? Number(text) : undefined;
    else if (name === "snippet") snippet = SNIPPET_KINDS.find((kind) => kind === text) ?? snippet;
    else if (!parameter)
      ignored.push(`The link's ${show(name)} is not a parameter, and is left out.${suggest(name, NAMES)}`);
    else if (inputs[parameter.name]) ignored.push(`The link repeats ${parameter.name}; ${show(text)} is left out.`);
    else inputs[parameter.name] = text;
  }
  return { view: { inputs: Object.keys(inputs).length > 0 ? inputs : openingExample(), mapMonth, snippet }, ignored };
}

export function addressOf({ inputs, mapMonth, snippet }: View): string {
  // The blank elevation keeps an emptied form from coming back as the example.
  return queryString({
    elevation: "",
    ...inputs,
    mapMonth: mapMonth?.toString(),
    snippet: snippet === "url" ? undefined : snippet,
  });
}
