import { encodeForecast } from "../../../forecast/file/write.ts";
import { fetchRun } from "../../../forecast/noaa/fetch-run.ts";
import { tell } from "../../failure.ts";
import type { Flags } from "../../flags.ts";
import { writeTo } from "../../io/output.ts";
import { describeWritten } from "./describe.ts";
import { FETCH_FLAGS, readFetchFlags } from "./fetch-flags.ts";
import { withProgress } from "./fetch-progress.ts";
import { readOptions, requiredOutput } from "./options.ts";

export async function runFetch(flags: Flags): Promise<void> {
  readOptions(flags, [...FETCH_FLAGS, "output"]);
  const [output, options] = [requiredOutput(flags), readFetchFlags(flags)];
  let written = "";
  // The output is opened first, so that a slip in its path does not cost a download of 350 MB.
  await writeTo(output, "msgpack", async (write) => {
    const { header, parts } = encodeForecast(await withProgress((listeners) => fetchRun({ ...options, ...listeners })));
    for (const part of parts) await write(part);
    written = describeWritten(output, header);
  });
  tell([written]);
}
