import type { Celsius, Degrees, Hectopascals, Metres, NUnits } from "../atmosphere/units.ts";
import { QueryError } from "../query/errors.ts";

/** One line of a sounding, as the file has it. A value that the file marks as missing is undefined. */
export interface Level {
  readonly line: number;
  /** Whether the file says that this is the ground. Absent in a format that does not say. */
  readonly surface?: boolean;
  readonly pressure?: Hectopascals | undefined;
  readonly height?: Metres | undefined;
  readonly temperature?: Celsius | undefined;
  /** Per cent, over water. */
  readonly relativeHumidity?: number | undefined;
  readonly dewPointDepression?: Celsius | undefined;
  readonly refractivity?: NUnits | undefined;
}

/** One flight of a sonde, or one table of refractivity. */
export interface Ascent {
  readonly station?: string | undefined;
  /** Unix milliseconds. */
  readonly date?: number | undefined;
  readonly latitude?: Degrees | undefined;
  readonly longitude?: Degrees | undefined;
  /** Whether its levels hold pressure, temperature and humidity, or only the refractivity. */
  readonly kind: "weather" | "refractivity";
  /** Whether its heights are geopotential, as sondes report them, or true metres. Both are above sea level. */
  readonly geopotential: boolean;
  /** Read on demand, since a station's file holds tens of thousands of ascents. @throws QueryError */
  levels(): readonly Level[];
}

export interface SoundingFile {
  /** At least one. */
  readonly ascents: readonly Ascent[];
  /** Sentences on how the file was read. */
  readonly notes: readonly string[];
}

/** Takes a file line by line. @throws QueryError */
export interface LineReader {
  read(text: string, line: number): void;
  end(): SoundingFile;
}

export function soundingError(detail: string): QueryError {
  return new QueryError([{ parameter: "profile", detail }]);
}
