// Clients hold the ETags of earlier releases. These are the two hashes of release 0.1.0, worked in BigInt.
import { expect, it } from "vitest";
import { etagOf } from "../../src/worker/etag.ts";

function released(text) {
  let [a, b] = [0x811c9dc5n, BigInt(text.length)];
  for (const char of text) {
    const code = BigInt(char.charCodeAt(0));
    a = BigInt.asUintN(32, (a ^ code) * 0x01000193n);
    b = BigInt.asUintN(32, (b ^ code) * 0x5bd1e995n);
    b ^= b >> 15n;
  }
  return `"${(a >> 2n).toString(32)}-${(b >> 2n).toString(32)}"`;
}

it("gives an ASCII reply the ETag that it always had, be its hashes long or short", () => {
  const texts = Array.from({ length: 2000 }, (_, i) => `{"rangeError":${i / 100}}`);
  const expected = texts.map(released);
  expect(texts.map((text) => etagOf(new TextEncoder().encode(text)))).toEqual(expected);
  expect(texts.map(etagOf)).toEqual(expected);
  expect(expected.some((etag) => etag.length < '"123456-123456"'.length)).toBe(true);
});
