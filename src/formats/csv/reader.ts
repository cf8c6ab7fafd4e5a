import { NO_BYTES } from "../../support/bytes.ts";
import { QUERY_STRING } from "../reading/syntax.ts";
import { type ReadOptions, type RowReader, type RowSink, tooManyRows } from "../rows.ts";
import { Lines } from "../text/lines.ts";
import { TextSource } from "../text/source.ts";
import { type ColumnRules, readMappings } from "./header/mappings.ts";
import { HeaderSearch } from "./header/search.ts";
import { TableBody } from "./rows/body.ts";
import { Records } from "./rows/records.ts";

/** Bytes become text, then lines, then records; those after the header become rows. @throws QueryError */
export function createCsvReader(sink: RowSink, options: ReadOptions): RowReader {
  const { onNotice, maxRows, syntax } = options;
  const rules: ColumnRules = { ...options, mappings: readMappings(options.columns ?? []) };
  const source = new TextSource(options.encoding);
  const search = new HeaderSearch(rules);
  let body: TableBody | undefined;
  let rows = 0;

  const counted: RowSink = {
    ...sink,
    row(fields, cells, line): void {
      if (++rows > maxRows) throw tooManyRows(maxRows);
      sink.row(fields, cells, line);
    },
  };
  const records: Records = new Records((record) => {
    if (body) return body.push(record);
    const header = search.offer(record);
    records.dialect = header ?? search.candidate;
    if (!header) return;
    body = new TableBody(header, search.lines, rules, counted);
    // Its cells were cut before the separator was certain.
    body.push({ ...record, cells: undefined });
  });
  const lines = new Lines((text, line) => records.push(line === 1 ? text.replace(/^\ufeff+/, "") : text, line));

  return {
    push: (bytes) => lines.push(source.decode(bytes, false)),
    hurry: () => body?.hurry(),
    end(): void {
      lines.push(source.decode(NO_BYTES, true));
      lines.end();
      records.end();
      (body ?? new TableBody(search.settle(), search.lines, rules, counted)).end();
      // curl -d drops a file's line ends, which leaves one long header.
      const curl = syntax === QUERY_STRING ? " If you sent a file with curl -d, use --data-binary." : "";
      if (rows === 0) onNotice(`There is a header but no row.${curl}`);
      if (source.guessed)
        onNotice(
          `The input is not UTF-8, and was read as Windows-1252. If letters look wrong, name its encoding with ${syntax(["encoding"])}.`,
        );
    },
  };
}
