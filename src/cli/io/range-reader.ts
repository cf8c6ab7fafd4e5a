import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { ForecastError } from "../../models/forecast/tiles.ts";
import { CommandError, explained } from "../failure.ts";

/** A file that is read a range at a time, so that its size costs no memory. */
export class RangeReader {
  readonly path: string;
  readonly size: number;
  private readonly fd: number;
  private buffer = new Uint8Array(0);

  constructor(path: string) {
    this.path = path;
    try {
      // Asked before opening, which would wait for ever on a pipe that nothing writes to.
      const stats = statSync(path);
      if (!stats.isFile()) {
        throw new CommandError(
          `Cannot read ${path}: it is ${stats.isDirectory() ? "a folder" : "a pipe or a device"}.`,
        );
      }
      this.fd = openSync(path, "r");
      this.size = fstatSync(this.fd).size;
    } catch (error) {
      throw explained(error, `read ${path}`);
    }
  }

  /** Gives fewer bytes than asked only at the end of the file. They are valid until the next call. */
  readonly read = (offset: number, length: number): Uint8Array => {
    const wanted = Math.max(0, Math.min(length, this.size - offset));
    if (this.buffer.length < wanted) this.buffer = new Uint8Array(wanted);
    let filled = 0;
    try {
      while (filled < wanted) {
        const count = readSync(this.fd, this.buffer, filled, wanted - filled, offset + filled);
        if (count === 0) break;
        filled += count;
      }
    } catch (error) {
      throw explained(error, `read ${this.path}`);
    }
    return this.buffer.subarray(0, filled);
  };

  close(): void {
    closeSync(this.fd);
  }
}

/** Puts a file's name before whatever `task` finds wrong with its content. */
export function about<Result>(path: string, task: () => Result): Result {
  try {
    return task();
  } catch (error) {
    throw error instanceof ForecastError ? new ForecastError(`${path}: ${error.message}`, { cause: error }) : error;
  }
}

export function reading<Result>(path: string, use: (file: RangeReader) => Result): Result {
  const file = new RangeReader(path);
  try {
    return about(path, () => use(file));
  } finally {
    file.close();
  }
}
