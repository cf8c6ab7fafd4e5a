import type { Fields } from "../../query/fields.ts";
import { NO_BYTES } from "../../support/bytes.ts";
import { type RowReader, type RowSink, tooManyRows } from "../rows.ts";
import { Lines } from "./bytes/lines.ts";
import { TextSource } from "./bytes/text.ts";
import type { ColumnRules } from "./header/columns.ts";
import { readMappings } from "./header/mappings.ts";
import { type Header, HeaderSearch } from "./header/search.ts";
import { TableBody } from "./rows/body.ts";
import { Records } from "./rows/records.ts";

export interface CsvOptions {
  /** Pairs of a parameter's name, in any spelling, and the header that holds it; an empty header if none does. */
  readonly columns: readonly (readonly [parameter: string, header: string])[];
  /** What rows fall back on: a file needs no column for these. */
  readonly defaults: Fields;
  /** A declared character encoding. */
  readonly encoding?: string | undefined;
  readonly maxRows: number;
  /** How messages spell a mapping, up to its `height=NAME`. Default: the query string's `column.`. */
  readonly mappingPrefix?: string | undefined;
  /** Hears what the reader assumed about the file as a whole. */
  readonly onNotice?: ((notice: string) => void) | undefined;
}

/** Bytes become text, then lines, then records; those after the header become rows. @throws QueryError */
export function createCsvReader(sink: RowSink, options: CsvOptions): RowReader {
  const { defaults, mappingPrefix = "column.", onNotice = (): void => {} } = options;
  const rules: ColumnRules = { mappings: readMappings(options.columns), defaults, mappingPrefix, onNotice };
  const source = new TextSource(options.encoding);
  const search = new HeaderSearch(rules);
  let body: TableBody | undefined;
  let rows = 0;

  const counted: RowSink = {
    columns: (names) => sink.columns(names),
    row(fields, cells, line): void {
      if (++rows > options.maxRows) throw tooManyRows(options.maxRows);
      sink.row(fields, cells, line);
    },
  };

  function open(header: Header): TableBody {
    if (search.hasTitle(header)) onNotice(`The header is on line ${header.line}. What stands above it is left out.`);
    return new TableBody(header, rules, counted);
  }

  const records: Records = new Records((record) => {
    if (!body) {
      const header = search.offer(record);
      records.dialect = search.candidate;
      if (header) body = open(header);
    }
    body?.push(record);
  });
  const lines = new Lines((text, line) => records.push(line === 1 ? text.replace(/^\ufeff+/, "") : text, line));

  return {
    push: (bytes) => lines.push(source.decode(bytes, false)),
    end(): void {
      lines.push(source.decode(NO_BYTES, true));
      lines.end();
      records.end();
      (body ?? open(search.settle())).end();
      if (rows === 0) onNotice("There is a header but no row. If you sent a file with curl -d, use --data-binary.");
      if (source.guessed)
        onNotice("The input is not UTF-8, and was read as Windows-1252. If letters look wrong, name its encoding.");
    },
  };
}
