import { endOf } from "../forecast/bucket/layout.ts";
import { Catalogue } from "../forecast/catalogue/catalogue.ts";
import { CatalogueTiles } from "../forecast/catalogue/catalogue-tiles.ts";
import { openService } from "../forecast/catalogue/http.ts";
import type { RunSource } from "../forecast/catalogue/run-source.ts";
import { type TileCache, tileCache } from "../forecast/file/file-run.ts";
import { openRuns } from "../forecast/file/forecast-file.ts";
import { CURRENT_RUN_PATH } from "../forecast/listing.ts";
import { toMinute } from "../support/wording.ts";
import { CommandError, tell } from "./failure.ts";
import { about, RangeReader } from "./io/range-reader.ts";

/** The file stays open for as long as the command runs. */
function runsOfFile(path: string, cache: TileCache): readonly RunSource[] {
  const { read, size } = new RangeReader(path);
  return about(path, () => openRuns(read, size, cache));
}

async function runsOfService(address: string): Promise<readonly RunSource[]> {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || url.username || url.password || url.search) {
    throw new CommandError("--forecast takes a file, or a service's address with no user or query: https://HOST.");
  }
  const base = url.origin + url.pathname.replace(new RegExp(`(${CURRENT_RUN_PATH})?/*$`), "");
  const runs = await openService(base);
  if (runs.length > 0) return runs;
  throw new CommandError(`${base} has no forecast: none is set up there, or it is not a tropo-delay service.`);
}

/** A run stops answering when a later one starts, even a shorter one. That can hide dates that a file covers alone. */
export function cutShortNotices({ runs, newest }: Catalogue): string[] {
  const longer = runs.find((run) => endOf(run) > endOf(newest));
  if (!longer) return [];
  const [start, end, lost] = [newest.times[0], endOf(newest), endOf(longer)].map(toMinute);
  return [
    `The newest run covers only ${start} to ${end}. At the places that it holds, it ends an earlier run that goes on to ${lost}.`,
  ];
}

/**
 * Opens the values of `--forecast` as one forecast. It reads the files' headers and the services' lists.
 * @throws CommandError or ForecastError
 */
export async function openForecasts(names: readonly string[]): Promise<CatalogueTiles> {
  const cache = tileCache();
  const runs: RunSource[] = [];
  for (const name of names) {
    runs.push(...(/^https?:\/\//i.test(name) ? await runsOfService(name) : runsOfFile(name, cache)));
  }
  const catalogue = new Catalogue(runs);
  tell(cutShortNotices(catalogue));
  return new CatalogueTiles(catalogue);
}
