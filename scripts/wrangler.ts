// Runs wrangler with its telemetry off, and passes on every argument.
import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import "./support/no-telemetry.ts";

// Without --env the top of wrangler.toml is meant, which wrangler warns of unless it is said.
process.env.CLOUDFLARE_ENV ??= "";

const wrangler = fileURLToPath(new URL("../node_modules/wrangler/bin/wrangler.js", import.meta.url));
const child = spawn(process.execPath, [wrangler, ...process.argv.slice(2)], { stdio: "inherit" });
for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => child.kill(signal));
child.on("exit", (code) => process.exit(code ?? 1));
