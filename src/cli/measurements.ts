import type { ModelData } from "../models/model.ts";
import { tell } from "./failure.ts";
import type { Flags } from "./flags.ts";
import { refuseToReplaceInput } from "./io/same-file.ts";

/** The user's own measurements: the stations of `--base`, and the sounding of `--profile`. */
export interface Measurements extends Pick<ModelData, "sounding" | "stations"> {
  /** Says how they were read and used. Call it once the answers are made. */
  report(): void;
}

/** The readers are loaded only if they are needed, so that other commands start sooner. */
export async function openMeasurements(flags: Flags): Promise<Measurements> {
  const [basePaths, [output]] = ["base", "output"].map((name) => flags.all(name).filter((value) => value.trim()));
  const quiet = flags.all("quiet").length > 0;
  if (output) refuseToReplaceInput(output, basePaths);
  const base = basePaths.length > 0 ? (await import("./base-files.ts")).openBaseFiles(basePaths) : undefined;
  return {
    stations: base?.stations,
    report(): void {
      if (base) tell([...(quiet ? [] : base.reading()), ...base.doubts()]);
    },
  };
}
