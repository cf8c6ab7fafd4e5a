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
  const [basePaths, profilePaths, [output]] = ["base", "profile", "output"].map((name) =>
    flags.all(name).filter((value) => value.trim()),
  );
  if (output) refuseToReplaceInput(output, [...basePaths, ...profilePaths]);
  const base = basePaths.length > 0 ? (await import("./base-files.ts")).openBaseFiles(basePaths) : undefined;
  const sounding =
    profilePaths.length > 0
      ? await (await import("./sounding-file.ts")).openSoundingFile(profilePaths[0], flags.all("missing"))
      : undefined;
  const quiet = flags.all("quiet").length > 0;
  return {
    stations: base?.stations,
    sounding: sounding?.model,
    report(): void {
      for (const file of [base, sounding]) if (file) tell([...(quiet ? [] : file.reading()), ...file.doubts()]);
    },
  };
}
