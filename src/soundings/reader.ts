import { Lines } from "../formats/text/lines.ts";
import { createIgraReader, startsLikeIgra } from "./igra.ts";
import { type LineReader, type SoundingFile, soundingError } from "./sounding.ts";
import { TableReader } from "./table.ts";

/** Reads a sounding's text, cut anywhere. Its first line tells IGRA 2 from a table. Both methods throw QueryError. */
export class SoundingReader {
  private readonly missing: readonly string[] | undefined;
  private readonly lines = new Lines((text, line) => this.read(line === 1 ? text.replace(/^\ufeff+/, "") : text, line));
  private format: LineReader | undefined;

  /** `missing` are the user's own markers of a missing value in a table. */
  constructor(missing?: readonly string[]) {
    this.missing = missing;
  }

  push(text: string): void {
    this.lines.push(text);
  }

  end(): SoundingFile {
    this.lines.end();
    if (!this.format) throw soundingError("The file is empty.");
    return this.format.end();
  }

  private read(text: string, line: number): void {
    if (!this.format && text.trim() === "") return;
    this.format ??= startsLikeIgra(text) ? createIgraReader() : new TableReader(this.missing);
    this.format.read(text, line);
  }
}
