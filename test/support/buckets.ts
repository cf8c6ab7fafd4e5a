import { POINTER_KEY, readPointer } from "../../src/forecast/bucket/layout.ts";

export async function keysOf(bucket) {
  return (await bucket.list()).objects.map((object) => object.key);
}

export async function empty(bucket) {
  for (const key of await keysOf(bucket)) await bucket.delete(key);
}

export async function pointerOf(bucket) {
  return readPointer(await (await bucket.get(POINTER_KEY)).text());
}

export async function bytesOf(bucket, key) {
  return Buffer.from(await (await bucket.get(key)).arrayBuffer());
}
