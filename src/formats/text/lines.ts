import { limitError, MAX_ROW_LENGTH } from "../rows.ts";
import { checkLine } from "./foreign.ts";

/** Lines are numbered from 1. */
export type LineSink = (text: string, line: number) => void;

/** Cuts text into lines at LF, CRLF or CR, in any mixture. */
export class Lines {
  private readonly sink: LineSink;
  private pending = "";
  private afterReturn = false;
  private count = 0;

  constructor(sink: LineSink) {
    this.sink = sink;
  }

  push(more: string): void {
    if (more === "") return;
    const text = this.afterReturn && more[0] === "\n" ? more.slice(1) : more;
    this.afterReturn = more.endsWith("\r");
    let from = 0;
    let feed = text.indexOf("\n");
    let carriage = text.indexOf("\r");
    while (feed >= 0 || carriage >= 0) {
      const to = carriage < 0 || (feed >= 0 && feed < carriage) ? feed : carriage;
      this.sink(this.checked(this.pending + text.slice(from, to)), ++this.count);
      this.pending = "";
      from = to === carriage && feed === carriage + 1 ? to + 2 : to + 1;
      if (feed >= 0 && feed < from) feed = text.indexOf("\n", from);
      if (carriage >= 0 && carriage < from) carriage = text.indexOf("\r", from);
    }
    this.pending = this.checked(this.pending + text.slice(from));
  }

  end(): void {
    // DOS tools end a file with Ctrl-Z.
    if (this.pending !== "" && this.pending !== "\x1a") this.sink(this.pending, ++this.count);
  }

  private checked(text: string): string {
    if (text.length <= MAX_ROW_LENGTH) return text;
    // XML is often written as one line.
    checkLine(text);
    throw limitError(`Line ${this.count + 1} is longer than ${MAX_ROW_LENGTH} characters.`);
  }
}
