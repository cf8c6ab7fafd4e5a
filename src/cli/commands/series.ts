import type { Command } from "commander";
import { FORMATS } from "../../formats/format.ts";
import { encodeSeries } from "../../formats/series.ts";
import {
  computeSeries,
  MAX_LOCAL_EPOCHS,
  NOT_IN_A_SERIES,
  needsOfSeries,
  planSeries,
  SERIES_MODELS,
} from "../../service/series/series.ts";
import { DEFAULT_STEP, SPAN_NAMES } from "../../service/series/span.ts";
import { CommandData } from "../data.ts";
import { tell } from "../failure.ts";
import { type Flags, formatOfOutput } from "../flags.ts";
import { writeWhole } from "../io/output.ts";
import { examples } from "../layout.ts";

/** For the flags that mean something else here than in a query. */
const OWN_HELP: Readonly<Record<string, string>> = {
  model: `One of ${SERIES_MODELS.join(", ")}. Default auto.`,
  "base-date": "When base-delay was measured. A base station needs it here.",
};

async function runSeries(flags: Flags): Promise<void> {
  const request = flags.read([...SPAN_NAMES, "output"]);
  const [path] = flags.all("output");
  const format = request.format ?? formatOfOutput(FORMATS, path) ?? "csv";
  const plan = planSeries(request, MAX_LOCAL_EPOCHS);
  const data = await CommandData.open(flags);
  await data.load(needsOfSeries(plan));
  const series = computeSeries(plan, data);
  data.report();
  // The CSV has no column for them.
  if (format === "csv") tell(series.warnings.map(({ detail }) => `Warning: ${detail}`));
  await writeWhole(path, format, encodeSeries(series, format));
}

export function addSeries(program: Command, flags: Flags): void {
  const command = program
    .command("series")
    .summary("Write one place's delays over a span of time, for any program to read.")
    .description(
      "Writes the zenith delays, mapping coefficients and gradients of one place at each epoch. A short formula turns " +
        "them into any satellite's delay.",
    );
  flags.add(command, "--from <date>", "The first epoch.");
  flags.add(command, "--to <date>", "The last epoch. A date with no time of day means 00:00 UTC.");
  flags.add(command, "--step <time>", `Between epochs, such as 30min or 3h. Default ${DEFAULT_STEP}.`);
  flags.add(command, "--output <file>", "Write to a file, which is replaced only when the new one is complete.");
  flags.addFormat(command, "by the extension of --output, or else csv");
  flags.addQuery(command, "Place:", [...NOT_IN_A_SERIES, "elevationType", "groundHeight", "method"]);
  for (const option of command.options) option.description = OWN_HELP[option.name()] ?? option.description;
  command
    .addHelpText(
      "after",
      examples(
        "tropo series --forecast today.forecast --lat 48.2 --lon 16.4 --height 156 --from 2026-12-20 --to 2026-12-21",
        "tropo series --lat 48.2 --lon 16.4 --from 2026-01-01 --to 2027-01-01 --step 1d --output year.csv",
      ),
    )
    .action(() => runSeries(flags));
}
