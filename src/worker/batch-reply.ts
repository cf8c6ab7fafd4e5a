import { createPipeline, type PipelineOptions, surveyColumns } from "../formats/pipeline.ts";
import { limitError } from "../formats/rows.ts";
import type { Batch } from "../service/batch.ts";
import { MAX_REPLY_BYTES } from "../service/limits.ts";
import type { RequestData } from "./data.ts";
import type { RequestMemory } from "./memory.ts";
import { type RateLimits, TRACED_MODELS } from "./rate-limit.ts";

/** What a batch holds besides its reply and its tiles: its reader, a block, and the rows that wait for their tiles. */
const WORKING_BYTES = 256 * 1024;

export interface BatchJob {
  readonly batch: Batch;
  readonly data: RequestData;
  readonly limits: RateLimits;
  readonly memory: RequestMemory;
  readonly options: PipelineOptions;
}

/** Answers a body block by block. After each, it counts the work and the memory so far, and loads what the next rows need. */
export async function replyParts(
  body: AsyncIterable<Uint8Array>,
  { batch, data, limits, memory, options }: BatchJob,
): Promise<{ parts: Uint8Array[]; remedies: string[]; summary: string[] }> {
  let bodyBytes = 0;
  let replyBytes = 0;
  let traces = 0;
  const countWork = (tiles: number): Promise<void> =>
    limits.countWork({ rows: batch.rows, traces, bytes: bodyBytes + replyBytes, tiles });

  const twoPasses = options.output === "csv" && options.input !== "csv";
  const holdMemory = (tileBytes: number): Promise<void> =>
    memory.hold(WORKING_BYTES + (twoPasses ? bodyBytes : 0) + replyBytes + tileBytes);
  await holdMemory(0);

  const blocks: Uint8Array[] = [];
  if (twoPasses) {
    for await (const block of body) {
      blocks.push(block);
      bodyBytes += block.length;
      await countWork(0);
      await holdMemory(0);
    }
  }
  const { reader, writer, needs, resume, remedies, summary } = createPipeline(batch, {
    ...options,
    objectColumns: twoPasses ? surveyColumns(options, blocks) : undefined,
    isLoaded: (need) => data.has(need),
    onRow(result): void {
      if ("method" in result && result.method === "exact" && TRACED_MODELS.has(result.model)) traces++;
    },
  });

  const parts: Uint8Array[] = [];
  const collect = async (): Promise<void> => {
    await countWork(data.tileCountWith(needs()));
    await holdMemory(await data.tileBytesWith(needs()));
    await data.load(needs());
    resume();
    const part = writer.flush();
    replyBytes += part.length;
    if (replyBytes > MAX_REPLY_BYTES) {
      const cause = `${batch.failed} of its first ${batch.rows} rows fail`;
      throw limitError(`The reply would be over ${MAX_REPLY_BYTES / 2 ** 20} MiB (${cause}). Split the batch.`);
    }
    parts.push(part);
    await countWork(data.tileCountWith([]));
  };
  for await (const block of twoPasses ? blocks : body) {
    if (!twoPasses) bodyBytes += block.length;
    reader.push(block);
    await collect();
  }
  reader.end();
  await collect();
  const framed = [writer.opening(batch), ...parts, writer.closing(batch)];
  return { parts: framed.filter((part) => part.length > 0), remedies: remedies(), summary: summary() };
}
