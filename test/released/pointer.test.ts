// Pointers with several runs, as a bucket stores them. The past run of each is the pinned forecast file.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { beforeAll, expect, it, onTestFinished } from "vitest";
import { bundleWorker, startWorker } from "../../scripts/support/local-worker.ts";
import { readPointer, writePointer } from "../../src/forecast/bucket/layout.ts";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
let bundle;
beforeAll(() => {
  bundle = bundleWorker();
});

it.each([
  ["pointer-v1-past.json", [["2026-12-20T00:00:00.000Z", "2026-12-21T06:00:00.000Z"]]],
  [
    "pointer-v2.json",
    [
      ["2026-12-20T00:00:00.000Z", "2026-12-20T06:00:00.000Z"],
      ["2027-06-01T00:00:00.000Z", "2027-06-01T09:00:00.000Z"],
    ],
  ],
])("still serves the past from %s, and a publisher keeps all of it", async (name, covers) => {
  const text = String(fixture(name)).trim();
  expect(JSON.parse(writePointer(readPointer(text)))).toEqual(JSON.parse(text));

  const { url, bucket, stop } = await startWorker(bundle, { bucket: true });
  onTestFinished(stop);
  await bucket.put("runs/f487f1fde6aee68b.msgpack", new Uint8Array(gunzipSync(fixture("forecast-v1.bin.gz"))));
  await bucket.put("current.json", text);
  const json = async (path) => (await fetch(url + path)).json();
  expect((await json("/v1/forecast")).covers).toEqual(covers.map(([from, to]) => ({ from, to })));
  expect((await json("/v1/forecast/runs?to=2026-12-20T02:00Z")).runs[0]).toMatchObject({
    id: "f487f1fde6aee68b",
    source: "gfs",
    run: "2026-12-20T00:00:00.000Z",
    times: ["2026-12-20T00:00:00.000Z", "2026-12-20T06:00:00.000Z"],
    formatVersion: 1,
    tileUrl: "/v1/forecast/f487f1fde6aee68b/{tile}.bin",
  });
  // The first of the look-ups in forecast-v1.json.
  const query = "model=forecast&elevation=90&latitude=47.4&longitude=8.5&height=410&date=1797730200000";
  expect((await json(`/v1/range-error?${query}`)).zenith).toEqual({ hydrostatic: 2.1874, wet: 0.1456 });
});
