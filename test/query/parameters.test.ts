// Checks all that follows from the table of parameters against that table, so that a new entry is tested as it is added.
import { describe, expect, it } from "vitest";
import { echo, queryKey } from "../../src/query/echo.ts";
import { BASE, MODEL_INPUTS, namesIn } from "../../src/query/masks.ts";
import { PARAMETERS } from "../../src/query/parameters.ts";
import { resolveSite } from "../../src/query/resolve/site.ts";
import { sameSite } from "../../src/query/same-site.ts";
import { readObject } from "../../src/query/text/read.ts";

/** Two values that the parameter takes. */
function valuesOf({ kind, choices, example }) {
  if (kind === "choice") return choices.slice(0, 2);
  return kind === "date" ? [example, "2025-01-01T00:00:00Z"] : [example, example - 1];
}

it("fits a mask", () => {
  expect(PARAMETERS.length).toBeLessThanOrEqual(31);
});

describe.each(PARAMETERS)("$name", (parameter) => {
  const { name, role } = parameter;
  const [one, other] = valuesOf(parameter).map((value) => readObject({ [name]: value }));
  const key = (fields) => JSON.stringify(queryKey(fields, fields.elevationType ?? "apparent"));

  it("is read", () => {
    expect([...one.faults, ...other.faults]).toEqual([]);
    expect(one.get(name)).not.toBe(other.get(name));
  });

  it("changes the cache key", () => {
    expect(key(one)).not.toBe(key(other));
  });

  it("is echoed, unless it is an option", () => {
    expect(name in echo(other, "apparent")).toBe(role !== "option");
  });

  it("makes another site, unless it is the satellite's", () => {
    expect(sameSite(one, other)).toBe(role === "satellite");
    expect(sameSite(readObject({}), one)).toBe(role === "satellite");
    expect(sameSite(one, readObject({ [name]: valuesOf(parameter)[0] }))).toBe(true);
  });
});

// The expected echo is the query itself, in the table's order.
it.each([
  { elevation: 5 },
  { elevation: 5, height: 12.5, latitude: -45 },
  { elevation: 5, longitude: 0 },
  { elevation: 5, height: 0, latitude: 0, longitude: 7.5, date: "2024-03-15T12:00:00.000Z" },
])("echoes %j alike, with or without a unit", (query) => {
  const { elevation, height = 0, ...rest } = query;
  const expected = Object.entries({ elevation, elevationType: "apparent", height, ...rest });
  const read = [readObject(query), readObject({ ...query, elevation: "5°" })];
  for (const fields of read) expect(Object.entries(echo(fields, "apparent"))).toEqual(expected);
});

it.each(namesIn(MODEL_INPUTS & ~BASE))("%s reaches the model's place", (name) => {
  const { example, group } = PARAMETERS.find((parameter) => parameter.name === name);
  const weather = group === "weather" || group === "moisture";
  const others = weather && { pressure: 995, temperature: 18, ...(group === "weather" && { humidity: 50 }) };
  const model = name === "zenithDelay" && { model: "unb3m", latitude: 45 };
  const fields = readObject({ height: 156, ...model, ...others, [name]: example });
  expect(resolveSite(fields, {}).place[name]).toBe(fields.get(name));
});
