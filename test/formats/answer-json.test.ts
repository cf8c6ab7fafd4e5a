// The expected bytes are the platform's: JSON.stringify, and then TextEncoder.
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { openTiles } from "../../src/forecast/file/forecast-file.ts";
import { answerJson } from "../../src/formats/answer-json.ts";
import { JsonBytes, literal } from "../../src/formats/json-bytes.ts";
import { roundAnswer } from "../../src/formats/wire.ts";
import { NAMED_MODELS } from "../../src/models/registry.ts";
import { PARAMETERS } from "../../src/query/parameters.ts";
import { readObject } from "../../src/query/text/read.ts";
import { answerAt } from "../../src/service/answer.ts";
import { prepareSite } from "../../src/service/site.ts";
import { between } from "../support/arbitraries.ts";
import { forecastBytes, HOUR, INVENTED_RUN } from "../support/forecasts.ts";

const RUNS = { numRuns: 5000 };
const textOf = (bytes) => new TextDecoder("utf-8", { fatal: true }).decode(bytes);

describe("JsonBytes", () => {
  const out = new JsonBytes();
  function written(method, value) {
    out.begin();
    out[method](value);
    return out.take();
  }
  const same = (method) => (value) => {
    expect(textOf(written(method, value))).toBe(JSON.stringify(value));
  };

  it("writes any number", async () => {
    const decimals = fc.tuple(fc.maxSafeInteger(), fc.nat(16), fc.nat(9));
    const short = decimals.map(([digits, count, places]) => (digits % 10 ** count) / 10 ** places);
    await fc.assert(fc.property(fc.oneof(fc.double(), short), same("number")), RUNS);
    const edges = [0, 1e-7, 9e-7, 1e-6, 1.1e-6, 0.1 + 0.2, 10, 99_999_999.999_999_9, 1e8, 1e21, Infinity, Number.NaN];
    edges.flatMap((edge) => [edge, -edge]).forEach(same("number"));
  });

  it("writes any string", async () => {
    await fc.assert(fc.property(fc.oneof(fc.string(), fc.string({ unit: "binary" })), same("string")), RUNS);
    ['"', "\\", "\x1f", "\x7f", "5°", "\ud800", "x".repeat(100_000), "°".repeat(100_000)].forEach(same("string"));
  });

  it("copies a literal of any length", () => {
    for (let length = 0; length <= 26; length++) {
      const text = '{"~":[0,1],"abcdefghijklm"}'.slice(0, length);
      expect(textOf(written("literal", literal(text)))).toBe(text);
    }
  });

  it("never changes a text that was taken, and leaves out one that was broken off", () => {
    const comma = literal(",");
    const taken = Array.from({ length: 20_000 }, (_, i) => {
      if (i % 7 === 0) out.string("broken off");
      written("number", i);
      out.literal(comma);
      return out.take();
    });
    expect(taken.map(textOf)).toEqual(taken.map((_, i) => `${i},`));
  });
});

it("writes every member of an answer, rounded and in order", async () => {
  const data = { forecast: openTiles(forecastBytes()) };
  const examples = Object.fromEntries(PARAMETERS.map(({ name, example }) => [name, example]));
  const some = (...names) => Object.fromEntries(names.map((name) => [name, examples[name]]));
  const geodetic = fc.record({ latitude: between(-90, 90), longitude: between(-180, 180), height: between(0, 200) });
  const parts = fc.tuple(
    fc.record({
      elevation: fc.oneof(between(6, 90), fc.integer({ min: 6, max: 90 })),
      model: fc.constantFrom(...NAMED_MODELS.map(({ name }) => name)),
      units: fc.constantFrom(undefined, "ft"),
    }),
    fc.oneof(geodetic, fc.constantFrom(some("x", "y", "z"), some("latitude"), some("longitude"), {})),
    fc.constantFrom({ date: INVENTED_RUN + HOUR }, some("date"), some("season", "month"), {}),
    fc.constantFrom(
      {},
      some("heightReference", "elevationType"),
      { groundHeight: -100, refractivity: 320.123 },
      some("pressure", "temperature", "humidity"),
      some("pressure", "temperature", "dewPoint"),
      some("pressure", "temperature", "vapourPressure"),
      some("zenithDelay"),
    ),
  );
  const members = new Set();
  const same = (queryParts) => {
    const fields = readObject(Object.assign({}, ...queryParts));
    const site = prepareSite(fields, data);
    fc.pre(site !== undefined);
    const answer = answerAt(fields, site);
    expect(textOf(answerJson(answer, fields))).toBe(JSON.stringify(roundAnswer(answer)));
    for (const name of Object.keys({ ...answer, ...answer.input })) members.add(name);
    members.add(`${Math.min(answer.warnings.length, 2)} warnings`);
  };
  await fc.assert(fc.property(parts, same), RUNS);
  const optional = ["level", "zenith", "mapping", "forecast", "position", "0 warnings", "1 warnings", "2 warnings"];
  expect([...members]).toEqual(expect.arrayContaining([...Object.keys(examples), ...optional]));
});
