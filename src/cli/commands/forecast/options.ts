import { QueryError } from "../../../query/errors.ts";
import { CommandError } from "../../failure.ts";
import type { Flags, Invocation } from "../../flags.ts";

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
