import { type Inputs, queryString } from "../inputs.ts";

export const SNIPPET_KINDS = ["url", "curl", "typescript"] as const;
export type SnippetKind = (typeof SNIPPET_KINDS)[number];

export const ROUTE = "/v1/range-error";

function typescript(origin: string, inputs: Inputs): string {
  return [
    "const query = new URLSearchParams({",
    ...Object.entries(inputs).map(([name, text]) => `  ${name}: ${JSON.stringify(text)},`),
    "});",
    `const response = await fetch(${JSON.stringify(`${origin}${ROUTE}?`)} + query);`,
    "if (!response.ok) throw new Error(await response.text());",
    "const answer = (await response.json()) as { rangeError: number; sigma: number };",
    "console.log(answer.rangeError, answer.sigma);",
  ].join("\n");
}

export function snippetFor(kind: SnippetKind, origin: string, inputs: Inputs): string {
  if (kind === "typescript") return typescript(origin, inputs);
  const url = origin + ROUTE + queryString(inputs);
  // queryString encodes every quote, so none can end the shell's string.
  return kind === "curl" ? `curl '${url}'` : url;
}
