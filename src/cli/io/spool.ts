import { randomUUID } from "node:crypto";
import { openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { explained } from "../failure.ts";

const BLOCK = 64 * 1024;

/** Bytes put aside on disk, to be read back any number of times. The file has no name, so nothing is left behind. */
export class Spool implements Iterable<Uint8Array> {
  private readonly fd: number;

  constructor() {
    const path = join(tmpdir(), `tropo-${randomUUID()}`);
    this.fd = attempt(() => openSync(path, "wx+", 0o600));
    attempt(() => unlinkSync(path));
  }

  add(bytes: Uint8Array): void {
    attempt(() => writeFileSync(this.fd, bytes));
  }

  *[Symbol.iterator](): Iterator<Uint8Array> {
    for (let position = 0; ; ) {
      const block = new Uint8Array(BLOCK);
      const length = attempt(() => readSync(this.fd, block, { position }));
      if (length === 0) return;
      position += length;
      yield block.subarray(0, length);
    }
  }
}

function attempt<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw explained(error, `use a temporary file in ${tmpdir()}`);
  }
}
