import type { ParameterName } from "../../query/query.ts";

/** An option as a query string has it, such as `column.height` and `alt_ft`. Without a value, it is only named. */
export type Option = readonly [name: string, value?: string];

/** Formats options as the user of an entry point types them, so that advice can be pasted. */
export type Syntax = (...options: Option[]) => string;

export const QUERY_STRING: Syntax = (...options) =>
  options
    .map(([name, value]) => {
      if (value !== undefined) return `${name}=${encodeURIComponent(value).replaceAll("%2C", ",")}`;
      return name === "encoding" ? "charset in the Content-Type" : `${name} in the query string`;
    })
    .join("&");

/** An empty header unmaps the parameter. */
export function mapping(name: ParameterName, header = ""): Option {
  return [`column.${name}`, header];
}

/** Whether a user's text can stand whole in advice: a shell does nothing with it between double quotes. */
export function isQuotable(text: string): boolean {
  return /^[\p{L}\p{N}\p{M} _.,:;/°%#*+='()[\]-]{1,80}$/u.test(text);
}
