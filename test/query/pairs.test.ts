// The quick ways through a look-up, each beside the general one: the platform's URLSearchParams and toISOString, and
// the reader of objects, which takes no short cut for text.
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { isoDate } from "../../src/query/iso-date.ts";
import { PARAMETERS } from "../../src/query/parameters.ts";
import { queryPairs, readPairs } from "../../src/query/text/pairs.ts";
import { readQueryString } from "../../src/query/text/query-string.ts";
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

it("reads digits to the same values and faults as an object's text", async () => {
  const names = fc.constantFrom(...PARAMETERS.map(({ name }) => name));
  const edges = fc.constantFrom("2012071512", "201207151200", "20240315", "20241315", "1700000000,5", "-0", "1,500");
  const same = (name, text) => {
    expect(readQueryString(`?${name}=${text}`, []).fields).toEqual(readObject({ [name]: text }));
  };
  await fc.assert(fc.property(names, fc.oneof(edges, textOf(..."00112359.,-")), same), RUNS);
  await fc.assert(fc.property(fc.constant("date"), fc.oneof(edges, textOf(..."0123456789")), same), RUNS);
});

it("reads a query string in place as it reads the string's pairs", async () => {
  const spellings = PARAMETERS.flatMap(({ name, aliases = [] }) => [name, ...aliases]);
  const nearly = ["", "format", "Format", "LAT", "lat%69tude", "lat+", "latitudo", "lxt", "e", "é", "ł", "?h"];
  const choices = PARAMETERS.flatMap(({ choices = [] }) => choices);
  const limits = PARAMETERS.flatMap(({ range = [] }) => range.flatMap((limit) => [limit, limit - 0.01, limit + 0.01]));
  const others = ["", "-", "-0", "csv", "MOPS", "mxps", "mops=", "5%C2%B0", "+5", "1700000000", "2024-03-15T12:00Z"];
  const pair = fc.tuple(
    fc.constantFrom(...spellings, ...nearly),
    fc.constantFrom("=", "=", "=", "=", "", "=="),
    fc.oneof(fc.constantFrom(...choices), fc.constantFrom(...limits, ...others), textOf(..."0159.,-")),
  );
  const same = (pairs) => {
    const url = `https://tropo.test/h=5&el=5?${pairs.map((parts) => parts.join("")).join("&")}`;
    expect(readQueryString(url, ["format"])).toEqual(readPairs(queryPairs(url), ["format"]));
  };
  await fc.assert(fc.property(fc.array(pair, { maxLength: 8 }), same), RUNS);
  for (const choice of choices) same([["model=", choice]]);
  expect(readQueryString("https://tropo.test/h=5", []).fields.isEmpty).toBe(true);
});

it.each(["1700000000.", "1700000000,"])("reads %s as Unix seconds, whichever way it comes", (date) => {
  const read = [
    readQueryString(`?date=${date}`, []).fields,
    readPairs([["date", date]], []).fields,
    readObject({ date }),
  ];
  expect(read.map((fields) => fields.date)).toEqual(read.map(() => Date.parse("2023-11-14T22:13:20Z")));
});

it("refuses a second date", () => {
  const { fields } = readQueryString("?date=1700000000&date=1700000001", []);
  expect(fields.faults).toEqual([{ parameter: "date", detail: "date is given more than once." }]);
});

it("spells an instant as toISOString does, on a new day or the same", async () => {
  const instants = fc.integer({ min: Date.UTC(1900, 0, 1), max: Date.UTC(2200, 0, 1) });
  const same = (time, step) => {
    const midnight = new Date(time).setUTCHours(0, 0, 0, 0);
    for (const instant of [time, time + step, time + 0.5, midnight, midnight - 1])
      expect(isoDate(instant)).toBe(new Date(instant).toISOString());
  };
  await fc.assert(fc.property(instants, fc.nat(86_400_000), same), RUNS);
});
