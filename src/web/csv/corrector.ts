// Runs as a Web Worker. It corrects a file with the pipeline that the command and the service use.
import Papa from "papaparse";
import type { CatalogueTiles } from "../../forecast/catalogue/catalogue-tiles.ts";
import { createPipeline } from "../../formats/pipeline.ts";
import type { Reading } from "../../formats/reading/reading.ts";
import type { Option } from "../../formats/reading/syntax.ts";
import { ForecastError } from "../../models/forecast/tiles.ts";
import { QueryError } from "../../query/errors.ts";
import { readObject } from "../../query/text/read.ts";
import { Batch } from "../../service/batch.ts";
import { openTiles } from "../forecast/tile-loader.ts";
import { askForecast } from "../service.ts";
import type { Corrected, Job, Reply, Report, Sentence } from "./messages.ts";

const BLOCK_BYTES = 256 * 1024;
const PREVIEW_ROWS = 6;
/** A Unicode noncharacter, which no text has a use for. */
const MARK = "\ufdd0";

function reply(message: Reply): void {
  postMessage(message);
}

/** Undefined if the service has no forecast. With an error, `auto` falls back and warns, as it does in the service. */
async function serviceForecast(): Promise<CatalogueTiles | ForecastError | undefined> {
  const served = await askForecast();
  if (!served.ok) return new ForecastError(served.message);
  try {
    return served.value && (await openTiles());
  } catch (error) {
    if (error instanceof ForecastError) return error;
    throw error;
  }
}

/** Gathers what the reader says about a file. */
class Notes {
  headers: readonly string[] | undefined;
  reading: Reading | undefined;
  lines: readonly string[] = [];
  readonly doubts: string[] = [];
  private readonly advised: (readonly Option[])[] = [];

  /** The reader builds its advice as text, so options stand in it as a number between two marks. */
  mark(options: readonly Option[]): string {
    return `${MARK}${this.advised.push(options) - 1}${MARK}`;
  }

  report(refusal: readonly string[], corrected?: Corrected): Report {
    const { headers, reading, lines, doubts } = this;
    const advice = reading?.advice ?? [];
    const sentencesOf = (texts: readonly string[]): Sentence[] =>
      texts.map((text) => text.split(MARK).map((part, i) => (i % 2 === 1 && this.advised[Number(part)]) || part));
    return {
      headers: reading?.headers ?? headers,
      found: reading && new Map(reading.sources.map(({ parameter, indexes }) => [parameter.name, indexes])),
      reading: sentencesOf(lines.filter((line) => !advice.includes(line))),
      concerns: sentencesOf([...doubts, ...advice]),
      refusal: sentencesOf(refusal),
      corrected,
    };
  }
}

/** @throws QueryError, or ForecastError if the model cannot do without a forecast that cannot be had. */
async function correct({ file, settings }: Job, notes: Notes): Promise<Corrected> {
  const { defaults, ...readOptions } = settings;
  const forecast = await serviceForecast();
  const tiles = forecast instanceof ForecastError ? undefined : forecast;
  const batch = new Batch(readObject(defaults), { forecast }, { details: true });
  const pipeline = createPipeline(batch, {
    ...readOptions,
    input: "csv",
    output: "csv",
    maxRows: Number.POSITIVE_INFINITY,
    hasForecast: tiles !== undefined,
    isLoaded: ({ places = [] }) => !tiles || places.every((place) => tiles.has(place)),
    syntax: (...options) => notes.mark(options),
    onHeaders: (headers) => Object.assign(notes, { headers }),
    onReading: (lines, reading) => Object.assign(notes, { lines, reading }),
    onNotice: (notice) => notes.doubts.push(notice),
  });

  // As blobs, which the browser may move to disk.
  const parts: Blob[] = [];
  const flush = async (): Promise<void> => {
    tiles?.release();
    await tiles?.load(pipeline.needs().flatMap(({ places = [] }) => places));
    pipeline.resume();
    parts.push(new Blob([pipeline.writer.flush().slice()]));
  };
  for (let at = 0; at < file.size; at += BLOCK_BYTES) {
    if (at > 0) reply(at / file.size);
    pipeline.reader.push(new Uint8Array(await file.slice(at, at + BLOCK_BYTES).arrayBuffer()));
    await flush();
  }
  pipeline.reader.end();
  await flush();
  notes.doubts.push(...pipeline.remedies());

  const csv = new Blob(parts, { type: "text/csv" });
  const start = await csv.slice(0, BLOCK_BYTES).text();
  const preview = Papa.parse<string[]>(start.trimEnd(), { delimiter: ",", preview: 1 + PREVIEW_ROWS }).data;
  const { models, warnings, failures } = pipeline.tally;
  return { csv, rows: batch.rows, failed: batch.failed, preview, models, warnings, failures };
}

function reasonsFor(error: unknown): string[] {
  if (error instanceof QueryError) return error.errors.map(({ detail }) => detail);
  if (error instanceof DOMException) return ["The file cannot be read. If it has changed or moved, choose it again."];
  return [error instanceof Error ? error.message : String(error)];
}

addEventListener("message", async ({ data: job }: MessageEvent<Job>) => {
  const notes = new Notes();
  try {
    reply(notes.report([], await correct(job, notes)));
  } catch (error) {
    reply(notes.report(reasonsFor(error)));
  }
});
