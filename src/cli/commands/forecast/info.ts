import { Catalogue, isoCovers } from "../../../forecast/catalogue/catalogue.ts";
import type { FileRun } from "../../../forecast/file/file-run.ts";
import { ForecastFile } from "../../../forecast/file/forecast-file.ts";
import { TILE_SIZE } from "../../../forecast/file/tile-index.ts";
import { traitsOf } from "../../../models/forecast/sources.ts";
import { iso, spanOf } from "../../../models/forecast/tiles.ts";
import { counted, listed, printable, toMinute } from "../../../support/wording.ts";
import type { Flags } from "../../flags.ts";
import { writeWhole } from "../../io/output.ts";
import { reading } from "../../io/range-reader.ts";
import { labelled } from "../../layout.ts";
import { describeAreas, describeSize, describeSpan, readOptions } from "./common.ts";

function tileSizes(runs: readonly FileRun[]): { tiles: number; maxTileBytes: number } {
  let [tiles, maxTileBytes] = [0, 0];
  for (const { header } of runs) {
    tiles += header.tiles.length;
    for (const tile of header.tiles) maxTileBytes = Math.max(maxTileBytes, header.rangeOf(tile).length);
  }
  return { tiles, maxTileBytes };
}

function readable({ runs, summary }: ForecastFile): string {
  const each = (describe: (run: FileRun) => string): string => listed([...new Set(runs.map(describe))], "and");
  const [first, last] = [runs[0], runs[runs.length - 1]].map(({ run }) => toMinute(run));
  const { tiles, maxTileBytes } = tileSizes(runs);
  const intact = `${counted(tiles, "tile")} of ${TILE_SIZE}°, all intact`;
  return labelled([
    ["Source", each(({ source }) => printable(source))],
    runs.length === 1 ? ["Run", first] : ["Runs", `${runs.length}, from ${first} to ${last}`],
    ["Covers", describeSpan(...runs)],
    ["Area", describeAreas(runs) ?? "the globe"],
    ["Spacing", each(({ spacing }) => `${Number(spacing.toFixed(6))}°`)],
    ["Size", `${describeSize(summary)} in ${intact}; the largest has ${counted(maxTileBytes, "byte")}`],
    ["Format", `version ${summary.formatVersion}`],
    ["Id", summary.id],
  ]);
}

/** `source` and `run` are those of the newest run. */
function json(file: ForecastFile): string {
  const catalogue = new Catalogue(file.runs);
  const { source, run } = spanOf(catalogue.newest);
  const covers = isoCovers(catalogue);
  const times = [...new Set(file.runs.flatMap(({ times }) => times))].sort((a, b) => a - b).map(iso);
  const { formatVersion, id, byteLength } = file.summary;
  const runs = catalogue.runs.map((each) => {
    const { area, spacing } = each;
    return { ...spanOf(each), times: each.times.map(iso), area, spacing, credit: traitsOf(each).credit };
  });
  const span = { from: covers[0].from, to: covers[covers.length - 1].to, times };
  const size = { bytes: byteLength, ...tileSizes(file.runs) };
  return JSON.stringify({ source, run, ...span, formatVersion, id, ...size, covers, runs });
}

export async function runInfo(path: string, flags: Flags): Promise<void> {
  const { format } = readOptions(flags, [], true);
  const text = reading(path, ({ read, size }) => {
    const file = new ForecastFile(read, size);
    file.verify();
    return format ? json(file) : readable(file);
  });
  await writeWhole(undefined, format, text);
}
