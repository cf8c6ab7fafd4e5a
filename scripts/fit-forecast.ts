/**
 * `npm run fit:forecast -- DIR`: fits the forecast's mapping, the spread of gradients and the reach of a base station.
 * It builds on `climate`, so run it after `npm run fit`. It never reads the files that `npm run validate` scores the
 * mapping and the gradients against.
 */
import { join } from "node:path";
import { parseArgs } from "node:util";
import { fitErrorScales } from "./fit/base.ts";
import { fitForecastMapping } from "./fit/forecast-mapping.ts";
import { writeGenerated } from "./fit/generated.ts";
import { measureGradients } from "./fit/gradients.ts";
import { GFS_FIT_FILE, gfsForecast, VMF_FOLDERS, vmfForecast } from "./validate/forecasts.ts";
import { readGfsBesideAscents } from "./validate/gfs-ascents.ts";
import { FILES, readAscents } from "./validate/measurements.ts";
import { readNetwork } from "./validate/networks.ts";
import { DataError, reportingFaults } from "./validate/table.ts";

reportingFaults(() => {
  const { positionals } = parseArgs({ allowPositionals: true });
  if (positionals.length !== 1) throw new DataError("Usage: npm run fit:forecast -- DIR (see docs/accuracy.md)");
  const [directory] = positionals;
  const network = readNetwork(join(directory, FILES.februaryNetwork));
  const vmf1 = vmfForecast(directory, "VMFG", network);
  if (!vmf1) throw new DataError(`There is no ${join(directory, VMF_FOLDERS.VMFG)}.`);
  const gfs = gfsForecast(join(directory, GFS_FIT_FILE));
  const ascents = readAscents(join(directory, FILES.ascents));

  writeGenerated(
    "forecast/mapping.generated.ts",
    "Fitted to rays traced through one file of NOAA's GFS, and through invented atmospheres.",
    'import type { MappingSlopes } from "../climate/mapping.ts";',
    "FORECAST_MAPPING: MappingSlopes",
    fitForecastMapping(gfs),
  );
  writeGenerated(
    "gradients.generated.ts",
    "Measured at GNSS stations in Europe, and aloft in NOAA's GFS.",
    'import type { GradientSpread } from "./measured-error.ts";',
    "GRADIENTS: GradientSpread",
    measureGradients(network, vmf1, gfs),
  );
  writeGenerated(
    "base.generated.ts",
    "Fitted to GNSS stations in Europe, and in height to radiosonde ascents.",
    'import type { ErrorScales } from "./base.ts";',
    'ERROR_SCALES: Record<"climate" | "forecast", ErrorScales>',
    fitErrorScales(network, vmf1, readGfsBesideAscents(join(directory, FILES.gfsBesideAscents), ascents)),
  );
});
