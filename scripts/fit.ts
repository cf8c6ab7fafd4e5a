/** `npm run fit -- DIR`: fits every coefficient that is ours. It never reads the GNSS stations. */
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Climatology } from "../src/models/climate/climatology.ts";
import { fitFields } from "./fit/fields.ts";
import { writeGenerated } from "./fit/generated.ts";
import { fitMapping } from "./fit/mapping.ts";
import { measureErrors } from "./fit/measured-errors.ts";
import { fitSpread } from "./fit/spread.ts";
import { GPT3_FILE, readGpt3 } from "./validate/gpt3.ts";
import { readAscents, readWeatherModel } from "./validate/measurements.ts";
import { DataError, reportingFaults } from "./validate/table.ts";

reportingFaults(() => {
  const { positionals } = parseArgs({ allowPositionals: true });
  if (positionals.length !== 1) throw new DataError("Usage: npm run fit -- DIR (see docs/climate.md for its files)");
  const [directory] = positionals;
  const world = readWeatherModel(directory);
  const ascents = readAscents(directory);

  const fields = fitFields(readGpt3(join(directory, GPT3_FILE)));
  const climatology = new Climatology(fields);
  const mapping = fitMapping(climatology);
  const errors = measureErrors(ascents, world);
  const spread = fitSpread(climatology, mapping, world, ascents);

  writeGenerated(
    "climate/fields.generated.ts",
    "Splines fitted to GPT3: TU Wien, VMF Data Server, doi:10.17616/R3RD2H, CC BY 4.0.",
    'import type { Fields } from "./climatology.ts";',
    "FIELDS: Fields",
    fields,
  );
  writeGenerated(
    "climate/mapping.generated.ts",
    "Fitted to rays traced through the climate's own atmospheres.",
    'import type { MappingSlopes } from "./mapping.ts";',
    "MAPPING: MappingSlopes",
    mapping,
  );
  writeGenerated(
    "climate/spread.generated.ts",
    "Fitted to TU Wien's VMF1 and VMF3 zenith delays (CC BY 4.0) and to radiosonde ascents.",
    'import type { SpreadCoefficients } from "./spread.ts";',
    "SPREAD: SpreadCoefficients",
    spread,
  );
  writeGenerated(
    "published/measured-errors.generated.ts",
    "RMS errors in metres, against a weather model and radiosonde ascents.",
    'import type { ErrorByHeight } from "../measured-error.ts";',
    'MEASURED_ERRORS: Record<"saastamoinen" | "saastamoinenWithWeather" | "unb3m" | "unb3mUndated", ErrorByHeight>',
    errors,
  );
});
