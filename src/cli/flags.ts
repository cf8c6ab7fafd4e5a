import { extname } from "node:path";
import { type Command, Option } from "commander";
import { FORMATS, type Format, readFormat } from "../formats/format.ts";
import { findParameter, PARAMETERS, type Parameter } from "../query/parameters.ts";
import { type Request, readPairs } from "../query/text/pairs.ts";
import { show } from "../support/wording.ts";

function kebab(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

function placeholder(parameter: Parameter): string {
  if (parameter.kind === "number") return parameter.quantity === "angle" ? "degrees" : "number";
  return parameter.kind === "choice" ? "name" : parameter.kind;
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
export interface Invocation<Extra extends string> extends Request<Extra> {
  readonly format: Format | undefined;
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
    this.add(command, "--forecast <file>", "The day's weather for models forecast and auto. See tropo help forecast.");
  }

  addFormat(command: Command, fallback: string): void {
    this.add(
      command,
      "--format <name>",
      `One of ${FORMATS.join(", ")}, as the service writes them. Default: ${fallback}.`,
    );
    this.add(command, "--json", "The same as --format json.");
  }

  /** The values of a flag that may be repeated. */
  all(name: string): string[] {
    return this.typed.filter(([flag]) => flag === name).map(([, value]) => value);
  }

  /** Faults go to `fields`, to be reported together with those of the query. */
  read<Extra extends string>(extraNames: readonly Extra[]): Invocation<Extra> {
    const single = this.typed.filter(([name]) => name !== "column");
    const { fields, extras } = readPairs(single, [...extraNames, "format", "json"]);
    for (const [name, value] of single) {
      // An unset shell variable must not send a file's worth of rows to the terminal.
      if (value.trim() === "" && !findParameter(name)) fields.fault(name, `--${name} is empty.`);
    }
    const format = readFormat(extras.format, fields);
    if (extras.json && format && format !== "json") {
      fields.fault("format", `--json conflicts with --format ${show(extras.format)}.`);
    }
    return { fields, extras, format: extras.json ? "json" : format };
  }
}

export function formatOfFile(path: string | undefined): Format | undefined {
  const extension = extname(path ?? "").toLowerCase();
  return FORMATS.find((format) => extension === `.${format}`);
}
