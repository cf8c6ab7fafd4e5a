import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { DelayLayout, DelayStep, Delays, StepValues } from "../forecast/delays.ts";
import { unwritable } from "../forecast/file/check-delays.ts";
import { type EncodedForecast, positionIn, type RunPosition } from "../forecast/file/encode.ts";
import { FileRun } from "../forecast/file/file-run.ts";
import { type ForecastSummary, summaryOf } from "../forecast/file/forecast-file.ts";
import type { ForecastHeader } from "../forecast/file/header.ts";
import { encodeForecast } from "../forecast/file/write.ts";
import { explained } from "./failure.ts";
import { writeTo } from "./io/output.ts";

/** Some steps of a run, or a whole run of another file. */
export type ForecastPiece = Delays | FileRun;

function gridOf({ area, latitudes, longitudes, hydrostatic, wet }: DelayLayout): string {
  return JSON.stringify([area, latitudes, longitudes, hydrostatic, wet]);
}

function inTemporaryFile<Result>(task: () => Result): Result {
  try {
    return task();
  } catch (error) {
    throw explained(error, `use a temporary file in ${tmpdir()}`);
  }
}

/** Values in a temporary file, from its byte `start`. */
class SpooledValues implements StepValues {
  readonly length: number;
  private readonly fd: number;
  private readonly start: number;
  private buffer = new Uint16Array(0);

  constructor(fd: number, start: number, length: number) {
    this.fd = fd;
    this.start = start;
    this.length = length;
  }

  subarray(begin: number, end: number): Uint16Array {
    if (this.buffer.length < end - begin) this.buffer = new Uint16Array(end - begin);
    const values = this.buffer.subarray(0, end - begin);
    inTemporaryFile(() => readSync(this.fd, values, 0, values.byteLength, this.start + 2 * begin));
    return values;
  }
}

/** Every tile holds every step of its run, so the steps wait in a temporary file until the last has come. */
class SpooledRun {
  private readonly layout: DelayLayout;
  private readonly steps: DelayStep<StepValues>[] = [];
  private readonly fd: number;
  private size = 0;

  constructor({ steps, ...layout }: Delays) {
    const path = join(tmpdir(), `tropo-${randomUUID()}.steps`);
    this.layout = layout;
    this.fd = inTemporaryFile(() => openSync(path, "wx+", 0o600));
    // With no name, it is gone when the command ends, however that happens.
    unlinkSync(path);
  }

  isContinuedBy({ source, run }: Delays): boolean {
    return source === this.layout.source && run === this.layout.run;
  }

  add(delays: Delays): void {
    if (gridOf(delays) !== gridOf(this.layout)) throw unwritable("the steps of one run are on different grids");
    for (const { time, hydrostatic, wet } of delays.steps) {
      this.steps.push({ time, hydrostatic: this.keep(hydrostatic), wet: this.keep(wet) });
    }
  }

  encoded(position: RunPosition): EncodedForecast {
    return encodeForecast({ ...this.layout, steps: this.steps }, position);
  }

  close(): void {
    closeSync(this.fd);
  }

  private keep(values: Uint16Array): StepValues {
    const start = this.size;
    inTemporaryFile(() => writeFileSync(this.fd, values));
    this.size += values.byteLength;
    return new SpooledValues(this.fd, start, values.length);
  }
}

/**
 * Writes a forecast file from pieces, and holds only one of them in memory. Consecutive `Delays` of the same run make
 * one run. The file is opened before the first piece is asked for, and appears whole or not at all.
 * @throws ForecastError if the pieces do not make a valid file.
 */
export async function writeForecastFile(
  path: string,
  pieces: Iterable<ForecastPiece> | AsyncIterable<ForecastPiece>,
): Promise<ForecastSummary> {
  const headers: ForecastHeader[] = [];
  await writeTo(path, "msgpack", async (write) => {
    // A run's header says whether another follows, so a run is written when the next one comes.
    let waiting: SpooledRun | FileRun | undefined;
    const discard = (): void => {
      if (waiting instanceof SpooledRun) waiting.close();
      waiting = undefined;
    };
    const flush = async (anotherFollows: boolean): Promise<void> => {
      if (!waiting) return;
      const { header, parts } = waiting.encoded(positionIn(headers.length, anotherFollows));
      for (const part of parts) await write(part);
      headers.push(header);
      discard();
    };
    try {
      for await (const piece of pieces) {
        if (piece instanceof FileRun) {
          await flush(true);
          waiting = piece;
          continue;
        }
        if (!(waiting instanceof SpooledRun && waiting.isContinuedBy(piece))) {
          await flush(true);
          waiting = new SpooledRun(piece);
        }
        waiting.add(piece);
      }
      if (!waiting) throw unwritable("it has no steps");
      await flush(false);
    } finally {
      discard();
    }
  });
  return summaryOf(headers);
}
