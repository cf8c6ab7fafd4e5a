import { extname } from "node:path";
import { type Command, Option } from "commander";
import { BATCH_FORMATS, type BatchFormat, FORMATS, type Format, readFormatAmong } from "../formats/format.ts";
import type { Syntax } from "../formats/reading/syntax.ts";
import { findParameter, PARAMETERS, type Parameter, parameterNamed } from "../query/parameters.ts";
import { type Request, readPairs } from "../query/text/pairs.ts";
import { listed, show } from "../support/wording.ts";
import { CommandError, tell } from "./failure.ts";

/** Flags that `all` alone reads. */
const LISTS = ["column", "missing", "ignore", "forecast", "base", "profile"];
const FORECAST =
  "The weather, for models auto, forecast and profile: a file, or the URL of a service, which is asked only for tiles. " +
  "May be repeated. See tropo help forecast.";

const BASE =
  "Zenith delays of stations nearby, as SINEX_TRO. Each answer is corrected by the one that helps most. May be repeated.";
const PROFILE =
  "A sounding to trace the rays through: IGRA 2, or a table with a header. It makes profile the default model.";

/** Binary formats. Their programs would not open our text under such a name. */
const BINARY = new RegExp(
  `^\\.(?:${[
    "xl[st][xmb]?|ods|numbers|docx?|odt|pdf|png|jpe?g|tiff?",
    "parquet|feather|arrow|avro|orc|h5|hdf5?|nc4?|grib2?|mat|np[yz]|pkl|pickle|rds|rdata|sav|dta|sqlite3?|db|mdb|accdb",
    "gpkg|shp|dbf|kmz|ubx|zip|t?gz|bz2|xz|zst|7z|rar|tar",
  ].join("|")})$`,
);
/** Text formats that we do not write. A name such as .txt or .out promises no format, and needs no notice. */
const OTHER_TEXT =
  /^\.(?:tsv|fods|rtf|html?|xml|ya?ml|toml|svg|geojson|kml|gpx|pos|nmea|rnx|obs|sp3|tro|jsonl|ndjson)$/;

function kebab(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** Options as a shell takes them. Advice holds only text that is harmless between double quotes. */
export const COMMAND_LINE: Syntax = (...options) =>
  options
    .map(([name, value]) => {
      const [flag, parameter] = name.split(".");
      if (value === undefined) return `--${kebab(flag)}`;
      const quoted = /^[\w.,+-]*$/.test(value) ? value : `"${value}"`;
      return `--${kebab(flag)} ${parameter ? `${parameter}=` : ""}${quoted}`;
    })
    .join(" ");

function placeholder(parameter: Parameter): string {
  switch (parameter.kind) {
    case "number":
      return parameter.quantity === "angle" ? "degrees" : "number";
    case "choice":
      return "name";
    case "month":
    case "date":
      return parameter.kind;
  }
}

function describe(parameter: Parameter): string {
  const { description, aliases } = parameter;
  const choices = parameter.kind === "choice" ? ` One of ${parameter.choices.join(", ")}.` : "";
  const others = aliases ? ` Also ${aliases.map((alias) => `--${kebab(alias)}`).join(", ")}.` : "";
  return (
    description.replace(/\w+/g, (word) => (findParameter(word)?.name === word ? kebab(word) : word)) + choices + others
  );
}

/** The flags of a command line, and the format that they ask for. */
export interface Invocation<Extra extends string, F = Format> extends Request<Extra> {
  readonly format: F | "json" | undefined;
}

/**
 * Collects flags in the order typed. Commander would keep only the last of two equal flags, and would keep those
 * before a subcommand's name from it; here all go to the same reader as a query string does.
 */
export class Flags {
  private readonly typed: [name: string, value: string][] = [];

  add(command: Command, flags: string, description: string, hidden = false): void {
    const option = new Option(flags, description).hideHelp(hidden);
    command.addOption(option).on(`option:${option.name()}`, (value?: string) => {
      this.typed.push([option.name(), value ?? "true"]);
    });
  }

  /** A flag for every parameter and alias. One in `unlisted` is left out of the help, but still gets its own error. */
  addQuery(command: Command, heading: string, unlisted: readonly string[] = []): void {
    command.optionsGroup(heading);
    for (const parameter of PARAMETERS) {
      const value = `<${placeholder(parameter)}>`;
      this.add(command, `--${kebab(parameter.name)} ${value}`, describe(parameter), unlisted.includes(parameter.name));
      for (const alias of parameter.aliases ?? []) this.add(command, `--${kebab(alias)} ${value}`, "", true);
    }
    command.optionsGroup("Options:");
    this.add(command, "--forecast <file>", FORECAST);
  }

  /** The user's own measurements, for a command that answers at the instants of its query or rows. */
  addMeasurements(command: Command): void {
    this.add(command, "--base <file>", BASE);
    this.add(command, "--profile <file>", PROFILE);
  }

  addFormat(command: Command, fallback: string, formats: readonly BatchFormat[] = FORMATS): void {
    this.add(
      command,
      "--format <name>",
      `One of ${formats.join(", ")}, as the service writes them. Default: ${fallback}.`,
    );
    this.add(command, "--json", "The same as --format json.");
  }

  /** The values of a flag that may be repeated. */
  all(name: string): string[] {
    return this.typed.filter(([flag]) => flag === name).map(([, value]) => value);
  }

  /** Faults go to `fields`, to be reported together with those of the query. */
  read<Extra extends string>(extraNames: readonly Extra[]): Invocation<Extra> {
    return this.readAmong(FORMATS, extraNames);
  }

  readAmong<F extends BatchFormat, Extra extends string>(
    formats: readonly F[],
    extraNames: readonly Extra[],
  ): Invocation<Extra, F> {
    const single = this.typed.filter(([name]) => !LISTS.includes(name));
    const { fields, extras } = readPairs(single, [...extraNames, "format", "json"]);
    for (const [name, value] of this.typed) {
      // An unset shell variable must not send a file's worth of rows to the terminal.
      if (value.trim() === "" && !findParameter(name)) fields.fault(name, `--${name} is empty.`);
    }
    if (this.all("profile").length > 1) fields.fault("profile", "--profile is given more than once.");
    if (this.all("profile").length > 0 && !fields.has("model")) fields.give(parameterNamed("model"), "profile");
    const format = readFormatAmong(formats, extras.format, fields);
    if (extras.json && format && format !== "json") {
      fields.fault("format", `--json conflicts with --format ${show(extras.format)}.`);
    }
    return { fields, extras, format: extras.json ? "json" : format };
  }
}

export function formatOfFile(path: string): BatchFormat | undefined {
  const extension = extname(path).toLowerCase().replace(".ndjson", ".jsonl");
  return BATCH_FORMATS.find((format) => extension === `.${format}`);
}

/**
 * The one of `formats` that an output file's name asks for. The name of another text format gets the default, and a notice.
 * @throws CommandError for the name of a binary format.
 */
export function formatOfOutput<F extends BatchFormat>(formats: readonly F[], path = ""): F | undefined {
  const [named, extension] = [formatOfFile(path), extname(path).toLowerCase()];
  const format = formats.find((each) => each === named);
  if (format) return format;
  const problem = `--output names a ${extension} file, a format that tropo cannot write`;
  const remedy = `End the name in ${listed(
    formats.map((each) => `.${each}`),
    "or",
  )}, or give --format`;
  if (BINARY.test(extension)) throw new CommandError(`${problem}. ${remedy} to write under this name all the same.`);
  if (OTHER_TEXT.test(extension)) tell([`${problem}, so it gets the default format. ${remedy} to choose.`]);
  return undefined;
}
