import { Command, CommanderError } from "commander";
import { BATCH_FORMATS } from "../formats/format.ts";
import { DEFAULT_ELEVATIONS, DEFAULT_HEIGHTS } from "../service/table.ts";
import { runAnswer } from "./commands/answer.ts";
import { runBatch } from "./commands/batch.ts";
import { addForecast } from "./commands/forecast/group.ts";
import { runModels } from "./commands/models.ts";
import { addSeries } from "./commands/series.ts";
import { runTable } from "./commands/table.ts";
import { ClosedPipe, EXIT, messagesOf, tell } from "./failure.ts";
import { Flags } from "./flags.ts";
import { version } from "./installation.ts";
import { examples } from "./layout.ts";

const OUTPUT = "Write to a file, which is replaced only when the new one is complete.";

function addBatch(program: Command, flags: Flags): Command {
  const command = program
    .command("batch")
    .summary("Correct every row of a CSV or JSON file.")
    .description(
      "Adds rangeError, sigma, warnings and error to every row of a table, after saying how it reads each column. A bad row fails alone.",
    )
    .argument("<file>", "CSV, columns set apart by spaces, a JSON array or JSON Lines; - for standard input.");
  const column =
    "Read a parameter from a CSV column or JSON key of another name, or with no header from none. " +
    'date=week+tow joins columns, and "temperature=t[F]" states a unit. May be repeated.';
  flags.add(command, "--column <name=header>", column);
  flags.add(command, "--missing <value>", "A value that means absent, such as -999. May be repeated.");
  flags.add(command, "--ignore <names>", "Keys of JSON rows, or headers, that are not read, with commas between.");
  flags.add(command, "--details", "Add the zenith delays, the mapping factors and the model to each row.");
  flags.add(command, "--quiet", "Do not say how the input is read. Doubts, warnings and failures are still told.");
  flags.add(
    command,
    "--encoding <name>",
    "Of CSV that is not UTF-8, UTF-16 or Windows-1252, such as shift_jis or cp949.",
  );
  flags.add(command, "--output <file>", `${OUTPUT} It may be the input.`);
  flags.addFormat(command, "by the extension of --output, or else the input's", BATCH_FORMATS);
  flags.addQuery(command, "Defaults, which a row overrides:");
  flags.addMeasurements(command);
  return command.addHelpText(
    "after",
    examples(
      "tropo batch day.csv --model mops --latitude 48.2 --output corrected.csv",
      "tropo batch log.csv --column elevation=SvElevationDegrees --column height=alt_ft",
      "tropo batch rover.pos --model climate --elevation 90 --details",
      "gunzip -c day.csv.gz | tropo batch - --json",
    ),
  );
}

function addTable(program: Command, flags: Flags): Command {
  const command = program.command("table").description("Tabulate one place and time by elevation and height.");
  flags.add(command, "--elevations <axis>", `start:stop:step or a comma list. Default ${DEFAULT_ELEVATIONS}.`);
  flags.add(command, "--heights <axis>", `The same. Default ${DEFAULT_HEIGHTS.m}, or in feet ${DEFAULT_HEIGHTS.ft}.`);
  flags.add(command, "--output <file>", OUTPUT);
  flags.addFormat(command, "by the extension of --output, or else readable text");
  flags.addQuery(command, "Place and time:", ["elevation"]);
  flags.addMeasurements(command);
  return command.addHelpText(
    "after",
    examples(
      "tropo table --latitude 45 --season summer --format csv",
      "tropo table --model mops --latitude 45 --elevations 5,10,30,90 --heights 0:3000:1000",
    ),
  );
}

function createRoot(flags: Flags): Command {
  const program = new Command("tropo")
    .description("How much the lower atmosphere lengthens the range to a satellite. Works offline.")
    .usage("--elevation <degrees> [options]\n       tropo <command> [options]")
    .version(version(), "--version", "Show the version.")
    .helpOption("-h, --help", "Show this help.")
    .helpCommand("help [command]", "Show the help of a command.")
    .enablePositionalOptions()
    .configureOutput({ outputError: (text) => tell([text.replace(/^error: /, "").trimEnd()]) })
    .exitOverride();
  flags.addFormat(program, "readable text");
  flags.addQuery(program, "Query:");
  flags.addMeasurements(program);
  return program.addHelpText(
    "after",
    `${examples(
      "tropo --elevation 5 --latitude 45 --season summer",
      "tropo --model auto --forecast today.forecast --el 5 --lat 48.2 --lon 16.4 --height 156 --date 2026-12-20T12:00Z",
      "tropo --model mops --el 12.5 --lat -33.9 --height 3000ft --date 2024-03-15 --json",
      "tropo batch day.csv --column elevation=SvElevationDegrees --output corrected.csv",
      "tropo table --latitude 45 --season summer --format csv",
    )}\nExits with 0; with 1 if any row of a batch failed; with 2 on misuse, or if a file cannot be read or written.`,
  );
}

/** Runs a command line and returns its exit status. */
export async function run(args: readonly string[]): Promise<number> {
  // A failed write is reported to its own callback. Without a listener the stream would also end the process.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  let status: number = EXIT.ok;
  try {
    const flags = new Flags();
    const program = createRoot(flags);
    addBatch(program, flags).action(async (file: string) => {
      status = await runBatch(file, flags);
    });
    addTable(program, flags).action(() => runTable(flags));
    addSeries(program, flags);
    const models = program.command("models").description("List the models, with their inputs and ranges.");
    flags.add(models, "--json", "As the service writes them.");
    models.action(() => runModels(flags));
    addForecast(program, flags);
    // After the subcommands, which would inherit it: the root names a stray word itself.
    program.allowExcessArguments().action(() => {
      if (args.length === 0) program.help({ error: true });
      return runAnswer(program.args, flags);
    });
    await program.parseAsync(args, { from: "user" });
    return status;
  } catch (error) {
    if (error instanceof ClosedPipe) return EXIT.ok;
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.misuse;
    tell(messagesOf(error));
    return EXIT.misuse;
  }
}
