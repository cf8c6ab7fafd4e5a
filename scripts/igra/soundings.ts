/** Reads a file of IGRA 2 one sounding at a time, since a station's record is hundreds of megabytes. */
import { CommandError } from "../../src/cli/failure.ts";
import { unpack } from "../../src/cli/unpack.ts";
import { Lines } from "../../src/formats/text/lines.ts";
import { QueryError } from "../../src/query/errors.ts";
import { type Header, IgraSplitter } from "../../src/soundings/igra.ts";
import type { Level } from "../../src/soundings/sounding.ts";
import { DataError } from "../validate/table.ts";

export interface Sounding extends Header {
  readonly levels: Level[];
}

/** @throws DataError at the first line that breaks the format. */
export async function readSoundings(path: string, sink: (sounding: Sounding) => void): Promise<void> {
  const splitter = new IgraSplitter((record) => sink({ ...record.header, levels: record.levels() }));
  const lines = new Lines((text, line) => splitter.read(text, line));
  const decoder = new TextDecoder();
  try {
    for await (const chunk of unpack(path)) lines.push(decoder.decode(chunk, { stream: true }));
    lines.end();
    splitter.end();
  } catch (error) {
    if (error instanceof QueryError) throw new DataError(`${path}: ${error.message}`);
    throw error instanceof CommandError ? new DataError(error.message) : error;
  }
}
