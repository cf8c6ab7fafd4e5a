/** `npm run fit -- DIR`: fits every coefficient that is ours. It never reads the GNSS stations. */
import { parseArgs } from "node:util";
import { writeGenerated } from "./fit/generated.ts";
import { measureErrors } from "./fit/measured-errors.ts";
import { readAscents, readWeatherModel } from "./validate/measurements.ts";
import { DataError, reportingFaults } from "./validate/table.ts";

reportingFaults(() => {
  const { positionals } = parseArgs({ allowPositionals: true });
  if (positionals.length !== 1) throw new DataError("Usage: npm run fit -- DIR (see docs/climate.md for its files)");
  const [directory] = positionals;
  const world = readWeatherModel(directory);
  const ascents = readAscents(directory);

  writeGenerated(
    "measured-errors.generated.ts",
    "RMS errors in metres, against a weather model and radiosonde ascents.",
    'import type { ErrorByHeight } from "./measured-error.ts";',
    'MEASURED_ERRORS: Record<"saastamoinen" | "saastamoinenWithWeather" | "unb3m" | "unb3mUndated", ErrorByHeight>',
    measureErrors(ascents, world),
  );
});
