// Runs wrangler with its telemetry off, and passes on every argument.
import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import "./support/no-telemetry.ts";

// Without --env the top of wrangler.toml is meant, which wrangler warns of unless it is said.
process.env.CLOUDFLARE_ENV ??= "";

const args = process.argv.slice(2);
const isFlag = (pattern: RegExp): boolean => args.some((arg) => pattern.test(arg));
if (
  args[0] === "deploy" &&
  !process.env.CLOUDFLARE_ENV &&
  !isFlag(/^(?:--env(?:=.+)?|-e.*|--config.*|-c.*|--help|-h)$/)
) {
  console.warn(
    "This deploys the Worker without the forecast's bucket, and takes the bucket from one that has it. " +
      "To serve the forecast, use npm run deploy -- --env forecast.",
  );
}

const wrangler = fileURLToPath(new URL("../node_modules/wrangler/bin/wrangler.js", import.meta.url));
const child = spawn(process.execPath, [wrangler, ...args], { stdio: "inherit" });
for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => child.kill(signal));
child.on("exit", (code) => process.exit(code ?? 1));
