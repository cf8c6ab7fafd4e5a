// The expected pairs are those of the platform's URLSearchParams.
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { queryPairs, readPairs } from "../../src/query/text/pairs.ts";
import { readObject } from "../../src/query/text/read.ts";

const RUNS = { numRuns: 5000 };
const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 16 });

it("splits a query string as URLSearchParams does", async () => {
  const same = (search) => {
    expect(queryPairs(`https://tropo.test/a&b=c?${search}`)).toEqual([...new URLSearchParams(`&${search}`)]);
  };
  await fc.assert(fc.property(textOf("a", "5", "&", "=", "+", "?", "%26", "%C2%B0"), same), RUNS);
  expect(queryPairs("https://tropo.test/a=b")).toEqual([]);
});

it.each(["1700000000.", "1700000000,"])("reads %s as Unix seconds, whichever way it comes", (date) => {
  const read = [readPairs([["date", date]], []).fields, readObject({ date })];
  expect(read.map((fields) => fields.date)).toEqual(read.map(() => Date.parse("2023-11-14T22:13:20Z")));
});

it("refuses a second date", () => {
  const { fields } = readPairs(queryPairs("?date=1700000000&date=1700000001"), []);
  expect(fields.faults).toEqual([{ parameter: "date", detail: "date is given more than once." }]);
});
