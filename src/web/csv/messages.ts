import type { Option } from "../../formats/reading/syntax.ts";
import type { Tally } from "../../formats/reading/tally.ts";
import type { ParameterName } from "../../query/query.ts";
import type { Inputs } from "../inputs.ts";

/** All that the user has chosen about a file. Nothing else is applied to it. */
export interface Settings {
  readonly encoding: string | undefined;
  /** As the command's `--column` takes them. An empty header says that no column holds the parameter. */
  readonly columns: readonly (readonly [parameter: ParameterName, header: string])[];
  /** For rows that have no value of their own. The model is among them. */
  readonly defaults: Inputs;
  readonly missing: readonly string[];
}

/** What the page sends to the corrector's thread. */
export interface Job {
  readonly file: File;
  readonly settings: Settings;
}

/** Text, with the options that it advises left as data, so that each can become a button. */
export type Sentence = readonly (string | readonly Option[])[];

export interface Corrected extends Pick<Tally, "models" | "warnings" | "failures"> {
  readonly csv: Blob;
  readonly rows: number;
  readonly failed: number;
  /** The header and the first rows of `csv`. */
  readonly preview: readonly (readonly string[])[];
}

export interface Report {
  /** Absent if the reader did not get as far. */
  readonly headers?: readonly string[] | undefined;
  /** The columns that each parameter was read from. Absent if the file was refused for its headers. */
  readonly found?: ReadonlyMap<ParameterName, readonly number[]> | undefined;
  readonly reading: readonly Sentence[];
  /** Doubts and advice, to look at before saving. */
  readonly concerns: readonly Sentence[];
  /** Why the file could not be corrected. */
  readonly refusal: readonly Sentence[];
  readonly corrected?: Corrected | undefined;
}

/** What the thread sends back: the share of the file that is done, any number of times, and then its report. */
export type Reply = number | Report;
