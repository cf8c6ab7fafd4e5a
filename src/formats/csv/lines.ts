import { LONGEST_ROW, limitError } from "../rows.ts";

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
    const lines = text.includes("\r") ? text.split(/\r\n?|\n/) : text.split("\n");
    lines[0] = this.pending + lines[0];
    for (let i = 0; i < lines.length - 1; i++) this.sink(this.checked(lines[i]), ++this.count);
    this.pending = this.checked(lines[lines.length - 1]);
  }

  end(): void {
    // DOS tools end a file with Ctrl-Z.
    if (this.pending !== "" && this.pending !== "\x1a") this.sink(this.pending, ++this.count);
  }

  private checked(text: string): string {
    if (text.length > LONGEST_ROW) throw limitError(`Line ${this.count + 1} is longer than ${LONGEST_ROW} characters.`);
    return text;
  }
}
