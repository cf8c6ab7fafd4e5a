import Papa from "papaparse";
import { downloaded } from "./visit.ts";

/** Waits for the file to be corrected or refused, with the settings as they now stand. */
export function settled(page) {
  return page.waitForSelector('#csv-result[aria-busy="false"]');
}

export async function choose(page, content) {
  await page.setInputFiles("#csv-file", { name: "log.csv", mimeType: "text/csv", buffer: Buffer.from(content) });
  await settled(page);
}

export async function saved(page) {
  await settled(page);
  return downloaded(page, () => page.click("#csv-save"));
}

export function rowsIn({ bytes }) {
  return Papa.parse(bytes.toString(), { header: true, skipEmptyLines: true }).data;
}
