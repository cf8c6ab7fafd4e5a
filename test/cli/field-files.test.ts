// Invented files in the shapes that GNSS, weather, radar and drone software write, through the command and the real
// worker. A case's range error is that of the single query in its `sameAs`; `says` is what its user must be told,
// `doubts` what they must be told even with --quiet, and `date` the first row's instant.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { bundleWorker, startWorker } from "../../scripts/support/local-worker.ts";
import cases from "../fixtures/inputs/cases.json" with { type: "json" };
import { tropoWith } from "./tropo.ts";

const cwd = fileURLToPath(new URL("../fixtures/inputs/", import.meta.url));
const TYPES = { json: "application/json", jsonl: "application/x-ndjson" };
let worker;

beforeAll(async () => {
  worker = await startWorker(bundleWorker());
});
afterAll(() => worker?.stop());

function queryOf(flags) {
  const query = new URLSearchParams({ format: "json" });
  for (let i = 0; i < flags.length; i += 2) {
    const [name, header] = flags[i + 1].split("=");
    if (flags[i] === "--column") query.append(`column.${name}`, header);
    else query.append(flags[i].slice(2), flags[i + 1]);
  }
  // As a person types it: a plus that is not escaped.
  return String(query).replaceAll("%2B", "+");
}

const ENTRY_POINTS = {
  async command(file, flags, quiet) {
    const { stdout, stderr } = tropoWith(["batch", file, ...flags, "--json", ...(quiet ? ["--quiet"] : [])], { cwd });
    return { results: JSON.parse(stdout || "{}").results, told: stderr };
  },
  async worker(file, flags) {
    const headers = { "content-type": TYPES[file.split(".")[1]] ?? "text/csv" };
    const body = readFileSync(cwd + file);
    const response = await fetch(`${worker.url}/v1/batch?${queryOf(flags)}`, { method: "POST", headers, body });
    const { results, detail = "" } = await response.json();
    const notices = JSON.parse(response.headers.get("input-notices") ?? "[]").join("\n");
    return {
      results,
      told:
        detail +
        decodeURIComponent(notices.replace(/%(?![0-9A-F]{2})/g, "%25")).replace(/(\w+) in the query string/g, "--$1"),
    };
  },
};

describe.each(Object.keys(ENTRY_POINTS))("the %s", (entryPoint) => {
  it.each(cases)("reads $file with $flags", async ({ file, flags, row = 1, rangeError, says, doubts, date }) => {
    const { results, told } = await ENTRY_POINTS[entryPoint](file, flags, doubts !== undefined);
    if (says ?? doubts) expect(told).toMatch(new RegExp(says ?? doubts));
    else if (date) expect(told).toMatch(new RegExp(`First row: .*${date}`));
    else expect(Math.abs(results[row - 1].rangeError - rangeError)).toBeLessThan(0.003);
  });
});
