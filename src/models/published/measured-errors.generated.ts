// Written by `npm run fit`. Do not edit.
// RMS errors in metres, against a weather model and radiosonde ascents.
import type { ErrorByHeight } from "../measured-error.ts";

export const MEASURED_ERRORS: Record<"saastamoinen" | "saastamoinenWithWeather" | "unb3m" | "unb3mUndated", ErrorByHeight> = {
  saastamoinen: {"zenith":[0.112,0.0424,0.0363,0.0326],"mapping":[0.0000147,0.0000104,0.00000832,0.0000133]},
  saastamoinenWithWeather: {"zenith":[0.0337,0.0134,0.00388,0.000808],"mapping":[0.0000147,0.0000104,0.00000832,0.0000133]},
  unb3m: {"zenith":[0.0709,0.0258,0.0168,0.0128],"mapping":[0.0000147,0.0000104,0.00000832,0.0000133]},
  unb3mUndated: {"zenith":[0.0663,0.0293,0.0204,0.0172],"mapping":[0.0000199,0.0000132,0.0000103,0.0000138]},
};
