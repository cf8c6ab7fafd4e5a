import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { afterAll, onTestFinished } from "vitest";

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

// One bundle starts several times quicker than a hundred TypeScript files. It lies two levels under the root, as they do.
const MAIN = pathOf(`../../.build/cli/main-${process.pid}.js`);
buildSync({
  entryPoints: [pathOf("../../src/cli/main.ts")],
  outfile: MAIN,
  bundle: true,
  format: "esm",
  packages: "external",
  platform: "node",
});
afterAll(() => rmSync(MAIN));

const split = (line) => [MAIN, ...line.split(" ").filter(Boolean)];

/** Runs the command to its end. */
export function tropo(line, options = {}) {
  return tropoWith(line.split(" ").filter(Boolean), options);
}

export function tropoWith(args, options = {}) {
  return spawnSync(process.execPath, [MAIN, ...args], { encoding: "utf8", maxBuffer: 2 ** 28, ...options });
}

export function start(line, options = {}) {
  const child = spawn(process.execPath, split(line), options);
  child.stdin.on("error", () => {});
  onTestFinished(() => void child.kill("SIGKILL"));
  return child;
}

/** Unlike `tropo`, it leaves this process free to serve. */
export async function finished(line, options) {
  const child = start(line, options);
  const [[status], stdout, stderr] = await Promise.all([once(child, "close"), text(child.stdout), text(child.stderr)]);
  return { status, stdout, stderr };
}

/** Runs a shell command line in which `tropo` is the command. */
export function shell(script, cwd) {
  const args = ["-c", `tropo() { "$NODE" "$MAIN" "$@"; }; ${script}`];
  return spawnSync("sh", args, { cwd, encoding: "utf8", env: { ...process.env, NODE: process.execPath, MAIN } });
}

/** A folder that holds `files`, and goes when the test ends. */
export function folder(files = {}) {
  const path = mkdtempSync(join(tmpdir(), "tropo-test-"));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(path, name), content);
  onTestFinished(() => rmSync(path, { recursive: true }));
  return path;
}
