// The built command, run so that it reports what it used. Run `npm run build` first.
import { fileURLToPath } from "node:url";

export const COMMAND = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
/** For Node's `--import`. getrusage's own peak would include the parent's memory, from before the exec. */
export const PROBE = `data:text/javascript,import { readFileSync } from "node:fs";
process.on("exit", () => {
  const { user, system } = process.cpuUsage();
  const peak = /VmHWM:\\s+(\\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1];
  console.error(JSON.stringify({ cpuSeconds: (user + system) / 1e6, megabytes: peak * 1024 / 1e6 }));
});`;

export interface Usage {
  readonly cpuSeconds: number;
  /** The peak of resident memory. */
  readonly megabytes: number;
}

/** From the standard error of a command that ran with `PROBE`. */
export function usageIn(messages: string): Usage {
  return JSON.parse(messages.slice(messages.lastIndexOf("{")));
}
