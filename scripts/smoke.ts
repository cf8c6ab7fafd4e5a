// Serves the real bundle with its static assets, as `npm start` does, and asks each route once.
// With a path, it also sends that copy of Google's Android sample through the worker and the command.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { Connection } from "./support/connection.ts";
import { ROOT, runWrangler } from "./support/local-worker.ts";

const [androidFile] = process.argv.slice(2);
console.log(/Total Upload.*/.exec(runWrangler("deploy", "--dry-run"))?.[0]);

const server = spawn(process.execPath, ["scripts/wrangler.ts", "dev", "--port", "0", "--inspector-port", "0"], {
  cwd: ROOT,
  env: { ...process.env, NO_COLOR: "1", FORCE_COLOR: "0" },
  stdio: ["ignore", "pipe", "inherit"],
});

function ready(): Promise<string> {
  return new Promise((resolve, reject) => {
    let output = "";
    server.stdout.on("data", (chunk) => {
      output += chunk;
      const url = /Ready on (http:\/\/127\.0\.0\.1:\d+)/.exec(output)?.[1];
      if (url) resolve(url);
    });
    server.on("exit", () => reject(new Error(`wrangler stopped before it was ready:\n${output}`)));
    setTimeout(() => reject(new Error(`wrangler was not ready in two minutes:\n${output}`)), 120_000).unref();
  });
}

try {
  const base = await ready();
  const expectReply = async (path: string, status: number, pattern: RegExp, init?: RequestInit): Promise<void> => {
    const response = await fetch(base + path, { redirect: "manual", ...init });
    assert.equal(response.status, status, path);
    assert.match(await response.text(), pattern, path);
    console.log(`ok ${init?.method ?? "GET"} ${path}`);
  };
  const post = (type: string, body: string | Uint8Array<ArrayBuffer>): RequestInit => ({
    method: "POST",
    body,
    headers: { "content-type": type },
  });
  // [{ "el": 5 }]
  const packed = Uint8Array.of(0x91, 0x81, 0xa2, 0x65, 0x6c, 5);

  // 25.8486 m and 25.4777 m are an independent implementation's figures.
  await expectReply(
    "/v1/range-error?elevation=5&latitude=45&season=summer",
    200,
    /"rangeError":25\.84[89].*"method":"grid"/,
  );
  await expectReply("/v1/range-error?elevation=5&latitude=45&longitude=9&model=climate", 200, /"zenith"/);
  await expectReply("/v1/range-error?elevation=1600", 400, /did you mean height/);
  await expectReply("/v1/table?elevations=5&heights=0&format=csv", 200, /0,5,25\.4777/);
  await expectReply("/v1/table?format=msgpack", 200, /rangeError/);
  await expectReply("/v1/batch", 200, /25\.4777/, post("application/json", '[{"el":5}]'));
  await expectReply("/v1/batch", 200, /25\.4777/, post("text/csv", "Elevation (deg);name\n5,0;G07\n"));
  await expectReply("/v1/batch?format=json", 200, /25\.4777/, post("application/msgpack", packed));
  // Refused while it is still being sent, which must not reset the connection.
  const tooLong = post("text/csv", `el,note\n${`5,${"x".repeat(60)}\n`.repeat(150_000)}`);
  for (let i = 0; i < 3; i++) await expectReply("/v1/batch", 413, /50000 rows/, tooLong);
  // wrangler replaces Accept-Encoding as Cloudflare does, and passes a reply through workers of its own.
  const connection = new Connection(base);
  const rows = { path: "/v1/batch", type: "text/csv", body: `el\n${"5\n".repeat(500)}` };
  const plain = await connection.send(rows);
  const inGzip = { "accept-encoding": "gzip", "content-encoding": "gzip" };
  const zipped = await connection.send({ ...rows, body: gzipSync(rows.body), headers: inGzip });
  connection.close();
  assert.match(plain.body.toString(), /25\.4777/);
  assert.deepEqual(gunzipSync(zipped.body), plain.body);
  console.log("ok POST /v1/batch in gzip");
  await expectReply("/v1/series?latitude=45&longitude=9&from=2024-07-15&to=2024-07-16&format=csv", 200, /^date,model/);
  await expectReply("/v1/forecast/runs", 404, /No forecast is set up/);
  await expectReply("/v1/grids", 200, /"sha256"/);
  await expectReply("/v1/models", 200, /"climate"/);
  await expectReply("/openapi.json", 200, /"openapi":"3\.1/);
  await expectReply("/health", 200, /"ok"/);
  await expectReply("/", 200, /<title>/);
  await expectReply("/docs", 200, /<title>/);
  await expectReply("/nothing", 404, /"errors"/);
  if (androidFile)
    execFileSync(process.execPath, [join(ROOT, "scripts/check-android.ts"), androidFile, base], { stdio: "inherit" });
} finally {
  if (server.kill()) await once(server, "exit");
}
