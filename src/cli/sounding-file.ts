import { TextSource } from "../formats/text/source.ts";
import type { SoundingModel } from "../models/model.ts";
import { QueryError } from "../query/errors.ts";
import { soundingModel } from "../soundings/model.ts";
import { SoundingReader } from "../soundings/reader.ts";
import { SoundingSet } from "../soundings/sounding-set.ts";
import { NO_BYTES } from "../support/bytes.ts";
import { CommandError } from "./failure.ts";
import { unpack } from "./unpack.ts";

/** The file of `--profile`. */
export interface SoundingFile {
  readonly model: SoundingModel;
  /** How it was read, once the answers are made. */
  reading(): string[];
  /** What must be said even with `--quiet`: that no query used it. */
  doubts(): string[];
}

/** The file is plain, gzipped or zipped. `missing` are the values of `--missing`. @throws CommandError */
export async function openSoundingFile(path: string, missing: readonly string[]): Promise<SoundingFile> {
  const source = new TextSource(undefined);
  const reader = new SoundingReader(missing);
  try {
    for await (const bytes of unpack(path)) reader.push(source.decode(bytes, false));
    reader.push(source.decode(NO_BYTES, true));
    const soundings = new SoundingSet(reader.end());
    return {
      model: soundingModel(soundings),
      reading: () => soundings.notes().map((note) => `${path}: ${note}`),
      doubts: () => (soundings.wasAsked ? [] : ["--profile was not used. It serves --model profile only."]),
    };
  } catch (error) {
    throw error instanceof QueryError ? new CommandError(`${path}: ${error.message}`) : error;
  }
}
