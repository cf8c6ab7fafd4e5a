import { bodyError, type ResultWriter } from "./rows.ts";

export function createCsvWriter(): ResultWriter {
  throw bodyError("CSV is not written yet.");
}
