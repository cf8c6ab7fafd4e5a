import { readHeader } from "../../src/forecast/file/header.ts";

/** Puts a file and its pointer in a bucket, as docs/deployment.md lays them out. Returns the run's id. */
export async function putForecast(bucket, bytes) {
  const { id, source, run, times, formatVersion, byteLength } = readHeader(bytes);
  await bucket.put(`runs/${id}.msgpack`, bytes);
  const pointer = {
    pointerVersion: 1,
    id,
    source,
    run,
    times,
    formatVersion,
    byteLength,
    published: 0,
    superseded: [],
  };
  await bucket.put("current.json", JSON.stringify(pointer));
  return id;
}
