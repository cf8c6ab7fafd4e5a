import { createCsvReader } from "../../src/formats/csv/reader.ts";
import { createPipeline } from "../../src/formats/pipeline.ts";
import { describeReading } from "../../src/formats/reading/reading.ts";
import { QUERY_STRING } from "../../src/formats/reading/syntax.ts";
import { PARAMETERS } from "../../src/query/parameters.ts";
import { readObject } from "../../src/query/text/read.ts";
import { Batch } from "../../src/service/batch.ts";
import { NO_DATA } from "../../src/service/data.ts";
import { joinBytes } from "../../src/support/bytes.ts";

export const bytesOf = (input) => (typeof input === "string" ? new TextEncoder().encode(input) : input);

/** Reads CSV in pieces of the given sizes, repeated. A row is its values, or `{ error }`. */
export function read(input, { columns = {}, defaults = {}, sizes = [1 << 14], ...options } = {}) {
  const result = { names: undefined, rows: [], cells: [], lines: [], notices: [] };
  const given = readObject(defaults);
  const sink = {
    reading(reading) {
      result.reading = describeReading(reading, given);
      result.notices.push(...reading.remarks, ...reading.advice);
    },
    columns(names) {
      result.names = names;
    },
    row(fields, cells, line) {
      const values = PARAMETERS.map(({ name }) => [name, fields[name]]).filter(([, value]) => value !== undefined);
      const error = fields.faults.map((fault) => fault.detail).join(" ");
      result.rows.push(error ? { error } : Object.fromEntries(values));
      result.cells.push(cells);
      result.lines.push(line);
    },
  };
  const reader = createCsvReader(sink, {
    columns: Object.entries(columns),
    defaults: given,
    syntax: QUERY_STRING,
    maxRows: Number.POSITIVE_INFINITY,
    onNotice: (notice) => result.notices.push(notice),
    ...options,
  });
  const bytes = bytesOf(input);
  for (let at = 0, i = 0; at < bytes.length; at += sizes[i++ % sizes.length]) {
    reader.push(bytes.subarray(at, at + sizes[i % sizes.length]));
  }
  reader.end();
  return result;
}

/** CSV in, CSV out. */
export function reply(input, defaults = {}) {
  const options = { input: "csv", output: "csv", columns: [], maxRows: Number.POSITIVE_INFINITY };
  const { reader, writer } = createPipeline(new Batch(readObject(defaults), NO_DATA), options);
  reader.push(bytesOf(input));
  const first = writer.flush();
  reader.end();
  return new TextDecoder().decode(joinBytes([first, writer.flush()]));
}
