import { TextSource } from "../formats/text/source.ts";
import type { Fields } from "../query/fields.ts";
import type { Query, SiteQuery } from "../query/query.ts";
import { readObject } from "../query/text/read.ts";
import { answerAt, siteFor } from "../service/answer.ts";
import type { Answer, Site } from "../service/results.ts";
import { prepareSite } from "../service/site.ts";
import { show } from "../support/wording.ts";
import { soundingModel } from "./model.ts";
import { SoundingReader } from "./reader.ts";
import { soundingError } from "./sounding.ts";
import { SoundingSet } from "./sounding-set.ts";

/** A sounding to trace rays through. `model` defaults to `profile`, and `height` to that of the launch. */
export interface Sounding {
  /** @throws QueryError */
  rangeError(query: Query): Answer;
  /** @throws QueryError */
  createSite(place?: SiteQuery): Site;
  /** Sentences for people on how the file was read, and its one ascent or those that have answered so far. */
  reading(): string[];
}

function read(query: unknown): Fields {
  const fields = readObject(query);
  if (fields.model === undefined && !fields.has("model")) fields.model = "profile";
  return fields;
}

/**
 * Opens a sounding: IGRA 2's data, or a table with a header, such as the University of Wyoming's CSV or
 * `height,refractivity`. It takes the text, or the bytes of a text file.
 *
 * @example
 * const sounding = openProfile(await readFile("ascent.csv", "utf8"));
 * sounding.rangeError({ elevation: 1 });
 *
 * @throws QueryError that names the line, if it cannot be read, is too short, or holds what no air has.
 */
export function openProfile(text: string | Uint8Array): Sounding {
  if (typeof text !== "string" && !ArrayBuffer.isView(text)) {
    throw soundingError(`A sounding is opened from its text, but this is ${show(text)}.`);
  }
  const reader = new SoundingReader();
  reader.push(typeof text === "string" ? text : new TextSource(undefined).decode(text, true));
  const soundings = new SoundingSet(reader.end());
  const data = { sounding: soundingModel(soundings) };
  return {
    rangeError(query: Query): Answer {
      const fields = read(query);
      return answerAt(fields, prepareSite(fields, data));
    },
    createSite: (place: SiteQuery = {}): Site => siteFor(read(place), data),
    reading: () => soundings.notes(),
  };
}
