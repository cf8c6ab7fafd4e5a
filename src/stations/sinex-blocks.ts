// The frame of a SINEX_TRO file: a first line, then blocks from "+NAME" to "-NAME", in which "*" starts a comment.
import { QueryError } from "../query/errors.ts";
import { printable } from "../support/wording.ts";

export class SinexError extends QueryError {
  /** @param problem Worded to follow "The file". */
  constructor(problem: string) {
    super([{ parameter: "base", detail: `The file ${problem}` }]);
  }
}

export interface Line {
  /** From 1. */
  readonly number: number;
  readonly words: readonly string[];
}

export interface Block {
  /** The words of the last comment above the data, which names the columns. */
  heading: readonly string[];
  readonly lines: Line[];
}

export interface SinexFile {
  readonly blocks: Map<string, Block>;
}

/** @throws SinexError */
export function splitSinex(text: string): SinexFile[] {
  if (!text.trimStart().startsWith("%=TRO")) throw new SinexError("is not SINEX_TRO: it does not start with %=TRO.");
  const files: SinexFile[] = [];
  let open: { name: string; block: Block } | undefined;
  for (const [index, line] of text
    .trimStart()
    .split(/\r\n?|\n/)
    .entries()) {
    const words = line.trim().split(/\s+/);
    const name = words[0].slice(1);
    if (open && /^[%+]/.test(line)) break;
    if (line.startsWith("%=TRO")) files.push({ blocks: new Map() });
    else if (line.startsWith("+")) {
      const { blocks } = files[files.length - 1];
      open = { name, block: blocks.get(name) ?? { heading: [], lines: [] } };
      blocks.set(name, open.block);
    } else if (line.startsWith("-")) open = undefined;
    else if (!open || words[0] === "") continue;
    else if (!line.startsWith("*")) open.block.lines.push({ number: index + 1, words });
    else if (open.block.lines.length === 0 && /[a-z]/i.test(line))
      open.block.heading = line.slice(1).trim().split(/\s+/);
  }
  if (open) throw new SinexError(`is cut short: its block ${printable(open.name)} does not end.`);
  return files;
}
