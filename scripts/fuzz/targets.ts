import { FORECAST_FILE_TARGETS } from "./forecast-file.ts";
import { GRIB_TARGETS } from "./grib.ts";
import { INVENTORY_TARGET } from "./inventory.ts";
import { LAYOUT_TARGETS } from "./layouts.ts";
import { QUERY_TARGETS } from "./queries.ts";
import type { Target } from "./run.ts";
import { SINEX_TARGETS } from "./sinex.ts";
import { SOUNDING_TARGETS } from "./soundings.ts";
import { VMF_TARGETS } from "./vmf.ts";

export const TARGETS: readonly Target[] = [
  ...QUERY_TARGETS,
  ...FORECAST_FILE_TARGETS,
  ...VMF_TARGETS,
  INVENTORY_TARGET,
  ...GRIB_TARGETS,
  ...LAYOUT_TARGETS,
  ...SINEX_TARGETS,
  ...SOUNDING_TARGETS,
];
