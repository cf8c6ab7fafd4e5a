import { limitError, MAX_ROW_LENGTH } from "../../rows.ts";
import { CellSplitter, type Parsed, type Splitter, startsLikeNumber } from "./cells.ts";

/** A row as written: one line, or several if a quoted cell holds line breaks. */
export interface CsvRecord {
  readonly text: string;
  /** Where it starts. */
  readonly line: number;
  /** Absent while the separator is unknown, and where quotes are out of place. */
  readonly cells?: string[] | undefined;
  /** It opens a quote that nothing closes. */
  readonly unclosed?: boolean;
}

/** What the header, or the best guess at it so far, has shown. */
export interface Dialect {
  readonly splitter: Splitter;
  readonly names: readonly string[];
}

function isRow(text: string, { splitter, names }: Dialect): boolean {
  const cells = splitter.split(text);
  return cells.length === names.length && cells.some(startsLikeNumber);
}

/** Joins lines into records. A quote that is never closed spoils its own line, and the lines after it stay rows. */
export class Records {
  dialect: Dialect | undefined;
  private readonly sink: (record: CsvRecord) => void;
  private readonly commas = new CellSplitter(",");
  /** The lines since a quote was opened. */
  private held: string[] = [];
  private heldLength = 0;
  private heldFrom = 0;

  constructor(sink: (record: CsvRecord) => void) {
    this.sink = sink;
  }

  push(text: string, line: number): void {
    if (this.held.length === 0) {
      const parsed = this.parse(text);
      if (parsed !== "open") this.emit(text, line, parsed);
      else [this.held, this.heldLength, this.heldFrom] = [[text], text.length, line];
      return;
    }
    // Only the new line is parsed, as the rest of a quoted cell, so that the work stays linear.
    const rest = text.includes('"') ? this.parse(`"${text}`) : "open";
    if (rest === "malformed") {
      this.release();
      this.push(text, line);
      return;
    }
    this.held.push(text);
    this.heldLength += text.length + 1;
    if (this.heldLength > MAX_ROW_LENGTH) this.overflow();
    else if (rest !== "open") {
      const whole = this.held.join("\n");
      this.held = [];
      this.emit(whole, this.heldFrom, this.parse(whole));
    }
  }

  end(): void {
    this.release();
  }

  private parse(text: string): Parsed {
    return this.dialect ? this.dialect.splitter.parse(text) : this.commas.parse(text.replace(/[;\t|]/g, ","));
  }

  private emit(text: string, line: number, parsed: Parsed): void {
    const cells = this.dialect && typeof parsed !== "string" ? parsed : undefined;
    this.sink({ text, line, cells, unclosed: parsed === "open" });
  }

  private overflow(): void {
    const { dialect, held, heldFrom } = this;
    if (dialect && !held.slice(1).some((text) => isRow(text, dialect))) {
      throw limitError(`Line ${heldFrom} opens a quote that is not closed within ${MAX_ROW_LENGTH} characters.`);
    }
    this.release();
  }

  /** Gives up on the open quote: each held line is a record of its own. */
  private release(): void {
    const { held, heldFrom } = this;
    this.held = [];
    for (let i = 0; i < held.length; i++) this.emit(held[i], heldFrom + i, this.parse(held[i]));
  }
}
