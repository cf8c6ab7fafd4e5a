// What a child process has used, from Linux's /proc.
import { readdirSync, readFileSync } from "node:fs";

function perThread(pid: number, file: string): string[] {
  return readdirSync(`/proc/${pid}/task`).map((task) => readFileSync(`/proc/${pid}/task/${task}/${file}`, "utf8"));
}

/** Runs `start`, and gives its result with the id of the one child process that it began. */
export async function withChildId<T extends object>(start: () => Promise<T>): Promise<T & { pid: number }> {
  const children = (): string[] => perThread(process.pid, "children").join(" ").split(" ").filter(Boolean);
  const before = children();
  const started = await start();
  return { ...started, pid: Number(children().find((pid) => !before.includes(pid))) };
}

/** Over all its threads. */
export function cpuMilliseconds(pid: number): number {
  return perThread(pid, "schedstat").reduce((sum, line) => sum + Number(line.split(" ")[0]) / 1e6, 0);
}

/** `VmRSS` is the resident memory now, and `VmHWM` its peak. */
export function megabytes(pid: number, field: "VmRSS" | "VmHWM"): number {
  return Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) / 1024;
}
