import type { Command } from "commander";
import type { Flags } from "../../flags.ts";
import { examples } from "../../layout.ts";
import { addFetchFlags, FORCE_HELP } from "./download.ts";
import { addExport } from "./export-flags.ts";

// Each subcommand's code is loaded when it runs, so that a single answer does not wait for it.

const OUTPUT = "The forecast file to write. An existing one is replaced only when the new one is complete.";
const AREA = "Keep only this area, at the source's own spacing: south,west,north,east in degrees.";

function addFetch(group: Command, flags: Flags): void {
  const command = group
    .command("fetch")
    .summary("Make a forecast file from NOAA's GFS: the newest run, or past days.")
    .description("Downloads from NOAA just the fields that it needs, about 27 MB a step, and makes a forecast file.");
  addFetchFlags(command, flags);
  flags.add(command, "--area <S,W,N,E>", AREA);
  flags.add(command, "--output <file>", OUTPUT);
  command
    .addHelpText(
      "after",
      examples(
        "tropo forecast fetch --output today.forecast",
        "tropo forecast fetch --run 2026-12-20T00:00Z --steps 0:12:6 --output morning.forecast",
        "tropo forecast fetch --from 2026-12-14 --to 2026-12-16 --area 45,5,55,20 --output survey.forecast",
      ),
    )
    .action(async () => (await import("./fetch.ts")).runFetch(flags));
}

function addImport(group: Command, flags: Flags): void {
  const command = group
    .command("import")
    .summary("Make a forecast file from GFS GRIB2 files, or from VMF3 or VMF1 grids.")
    .description("Makes a forecast file from GFS runs, global or regional, or from VMF3, V3GR or VMF1 grids.")
    .argument("<files...>", "In any order. They are recognised by their content.");
  flags.add(
    command,
    "--orography <file>",
    "For VMF grids: TU Wien's orography_ell_1x1, _5x5, or for VMF1 orography_ell.",
  );
  flags.add(command, "--area <S,W,N,E>", AREA);
  flags.add(command, "--force", FORCE_HELP);
  flags.add(command, "--output <file>", OUTPUT);
  command
    .addHelpText(
      "after",
      examples(
        "tropo forecast import gfs.t00z.pgrb2.0p25.f0?? --output today.forecast",
        "tropo forecast import VMF3_2023121?.H?? --orography orography_ell_1x1 --output december.forecast",
      ),
    )
    .action(async (paths: string[]) => (await import("./import.ts")).runImport(paths, flags));
}

function addInfo(group: Command, flags: Flags): void {
  const command = group
    .command("info")
    .description("Say what a forecast file covers, and check every tile.")
    .argument("<file>", "A forecast file.");
  flags.add(command, "--json", "For programs.");
  command.action(async (path: string) => (await import("./info.ts")).runInfo(path, flags));
}

export function addForecast(program: Command, flags: Flags): void {
  const group = program.command("forecast").description("Make or inspect a forecast file, for the day's own delays.");
  addFetch(group, flags);
  addImport(group, flags);
  addExport(group, flags);
  addInfo(group, flags);
}
