import { Catalogue } from "../../../forecast/catalogue/catalogue.ts";
import type { ForecastSummary } from "../../../forecast/file/forecast-file.ts";
import { ImplausibleError, type ImportOptions } from "../../../forecast/plausibility.ts";
import { type Area, describeArea, sameArea } from "../../../models/forecast/area.ts";
import type { ForecastRun, Period } from "../../../models/forecast/tiles.ts";
import { QueryError } from "../../../query/errors.ts";
import { counted, listed, show, toMinute } from "../../../support/wording.ts";
import { CommandError } from "../../failure.ts";
import type { Flags, Invocation } from "../../flags.ts";

// The flags and the wording that the subcommands of `tropo forecast` share.

const DEGREES = /^[+-]?(?:\d+\.?\d*|\.\d+)$/;

/** The flags of a `forecast` subcommand. One that is repeated, empty, or meant for a query is refused. */
export function readOptions<Name extends string>(flags: Flags, names: readonly Name[], json = false): Invocation<Name> {
  const invocation = flags.read(names);
  const { fields, format } = invocation;
  if (!fields.isEmpty) fields.fault("query", "forecast takes none of a query's flags.");
  if (format && !(json && format === "json")) fields.fault("format", `This command does not write ${format}.`);
  if (fields.faults.length > 0) throw new QueryError(fields.faults);
  return invocation;
}

export function requiredOutput(flags: Flags): string {
  const [path] = flags.all("output");
  if (path === undefined) throw new CommandError("Give the forecast file to write, with --output FILE.");
  return path;
}

/** The area runs eastwards from its west edge, so 170 to -170 is 20° wide. */
function readArea(text: string): Area {
  const refusal = (why: string): Error => new CommandError(`--area is ${show(text)}, but ${why}.`);
  const words = text.split(",").map((word) => word.trim());
  if (words.length !== 4 || !words.every((word) => DEGREES.test(word))) {
    throw refusal("must be four numbers of degrees: south,west,north,east, like 45,5,55,20");
  }
  const [south, west, north, east] = words.map(Number);
  if (Math.abs(south) > 90 || Math.abs(north) > 90 || south >= north) {
    throw refusal("its south must be less than its north, and both from -90 to 90. The order is south,west,north,east");
  }
  if (Math.min(west, east) < -180 || Math.max(west, east) > 360) throw refusal("longitudes are from -180 to 360");
  const eastwards = [east, east + 360, east + 720].find((longitude) => longitude >= west) as number;
  if (eastwards === west || eastwards > west + 360) throw refusal("its width must be more than 0° and at most 360°");
  return west < 360 ? { south, west, north, east: eastwards } : { south, west: 0, north, east: eastwards - 360 };
}

export function readImportOptions(flags: Flags): ImportOptions {
  const [area] = flags.all("area");
  return { area: area === undefined ? undefined : readArea(area), force: flags.all("force").length > 0 };
}

/** Adds to the refusal of an implausible run how to override it. Any other error is returned as it is. */
export function withForceHint(error: unknown): unknown {
  for (let cause = error; cause instanceof Error; cause = cause.cause) {
    if (cause instanceof ImplausibleError) {
      return new CommandError(`${(error as Error).message} Give --force to use it all the same.`);
    }
  }
  return error;
}

/** The periods that some runs cover, and their steps: "2026-12-20T00:00Z to 2026-12-20T06:00Z, 3 steps". */
export function describeSpan(...runs: readonly ForecastRun[]): string {
  const periods = new Catalogue(runs)
    .covers()
    .map(({ from, to }) => (from === to ? toMinute(from) : `${toMinute(from)} to ${toMinute(to)}`));
  const steps = runs.reduce((sum, { times }) => sum + times.length, 0);
  return `${listed(periods, "and")}, ${counted(steps, "step")}`;
}

export function describeSize({ byteLength }: { readonly byteLength: number }): string {
  return `${(byteLength / 1e6).toFixed(1)} MB`;
}

/** Each of the runs' different areas. Undefined if all are global. */
export function describeAreas(runs: readonly ForecastRun[]): string | undefined {
  if (runs.every(({ area }) => !area)) return undefined;
  return [...new Set(runs.map(({ area }) => (area ? describeArea(area) : "the globe")))].join("; ");
}

/** Notices of what a new file does not cover: gaps between its runs, and parts of the area or span that were asked for. */
export function describeShortfalls(runs: readonly ForecastRun[], asked: ImportOptions, span?: Period): string[] {
  const covered = new Catalogue(runs).covers();
  const ends = [span?.from ?? covered[0].from, ...covered.map(({ to }) => to)];
  const starts = [...covered.map(({ from }) => from), span?.to ?? covered[covered.length - 1].to];
  const notices = ends.flatMap((end, i) =>
    end < starts[i] ? `There is a gap: nothing covers ${toMinute(end)} to ${toMinute(starts[i])}.` : [],
  );
  const isClipped = asked.area && runs.some(({ area }) => !sameArea(area, asked.area));
  return isClipped ? [...notices, "The grid covers only a part of --area."] : notices;
}

/** What a command says when it has written a forecast file. */
export function describeWritten(path: string, file: ForecastSummary): string {
  const { runs } = file;
  const span = `${describeSpan(...runs)}${runs.length > 1 ? ` of ${runs.length} runs` : ""}`;
  const facts = [runs[0].source, span, describeAreas(runs), describeSize(file)];
  return `Wrote ${path}: ${facts.filter((fact) => fact !== undefined).join(", ")}.`;
}
