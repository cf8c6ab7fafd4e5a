import type { Command } from "commander";
import type { Flags } from "../../flags.ts";
import { examples } from "../../layout.ts";

export function addExport(group: Command, flags: Flags): void {
  const command = group
    .command("export")
    .summary("Write a forecast as VMF3 grids, for other GNSS software.")
    .description("Writes VMF3_YYYYMMDD.Hhh for each 00, 06, 12 and 18 UTC that a global forecast covers.")
    .argument("<file>", "A forecast file.");
  flags.add(command, "--format <name>", "The grids' format: vmf3.");
  flags.add(command, "--orography <file>", "The orography_ell_1x1, or _5x5, that the other software uses.");
  flags.add(command, "--force", "Replace grids that tropo did not write.");
  flags.add(command, "--output <folder>", "The folder to write to. It is made if it is missing.");
  command
    .addHelpText(
      "after",
      examples("tropo forecast export today.forecast --format vmf3 --orography orography_ell_1x1 --output grids"),
    )
    .action(async (path: string) => (await import("./export.ts")).runExport(path, flags));
}
