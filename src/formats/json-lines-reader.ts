import { NO_BYTES } from "../support/bytes.ts";
import { MAX_DEPTH } from "../support/messagepack-scan.ts";
import { type ObjectSink, UnreadableRow } from "./object-rows.ts";
import { bodyError, type RowReader, tooManyRows } from "./rows.ts";
import { Lines } from "./text/lines.ts";
import { TextSource } from "./text/source.ts";

/** A string, or a mark of structure outside one. */
const TOKEN = /"(?:[^"\\]|\\.)*"|[:[\]{}]/g;

const STRING_OR_NAN = /"(?:[^"\\]|\\.)*"?|NaN/g;

/** Python writes a bare NaN. As text it fails its own value only, and may be ignored or declared missing. */
function quoteNaN(token: string): string {
  return token === "NaN" ? '"NaN"' : token;
}

/** How many keys valid JSON has at its top, as written; undefined if it nests too deep. */
function countKeys(json: string): number | undefined {
  let depth = 0;
  let keys = 0;
  for (const token of json.match(TOKEN) ?? []) {
    if (token === ":") keys += depth === 1 ? 1 : 0;
    else if (token === "]" || token === "}") depth--;
    else if ((token === "[" || token === "{") && ++depth > MAX_DEPTH) return undefined;
  }
  return keys;
}

/** Reads an object from each line. A line that is not JSON fails alone, as the last of a log that was cut off. */
export function createJsonLinesReader(sink: ObjectSink, maxRows: number, encoding: string | undefined): RowReader {
  const source = new TextSource(encoding);
  let rows = 0;
  const lines = new Lines((padded, line) => {
    const text = padded.trim();
    if (text === "") return;
    if (++rows > maxRows) throw tooManyRows(maxRows);
    let row: unknown;
    try {
      row = JSON.parse(text.includes("NaN") ? text.replace(STRING_OR_NAN, quoteNaN) : text);
    } catch {
      if (rows === 1 && (!text.startsWith("{") || /[{[,]$/.test(text))) {
        const forms = 'one object to a line, like {"elevation":5}, or else one array of objects';
        throw bodyError(`The input is not JSON Lines: line ${line} is no whole object. Give ${forms}.`);
      }
      sink(new UnreadableRow("The line is not valid JSON. Look for a stray comma or a missing quote."), 0, line);
      return;
    }
    const keys = countKeys(text);
    sink(
      keys === undefined ? new UnreadableRow(`The line nests more than ${MAX_DEPTH} levels deep.`) : row,
      keys ?? 0,
      line,
    );
  });
  return {
    push: (bytes) => lines.push(source.decode(bytes, false)),
    end(): void {
      lines.push(source.decode(NO_BYTES, true));
      lines.end();
      if (rows === 0) throw bodyError("The input is empty: it has no line of JSON.");
    },
  };
}
