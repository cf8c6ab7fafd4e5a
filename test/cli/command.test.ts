// 25.8486 m (5°, 45° N, summer) and 25.4777 m (5°, level D) are an independent implementation's figures.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { NAMED_MODELS } from "../../src/models/registry.ts";
import { PARAMETERS } from "../../src/query/parameters.ts";
import { tropo } from "./tropo.ts";

describe("tropo", () => {
  it("answers in words", () => {
    const { stdout, stderr, status } = tropo("--elevation 5 --latitude 45 --season summer --method exact --lon 3");
    expect(stdout).toMatch(/^Range error +25\.8486 m/);
    expect(stdout).toMatch(/^Warning +altshuler does not use longitude/m);
    expect([status, stderr]).toEqual([0, ""]);
  });

  it("takes aliases and negative values, and uses a grid", () => {
    expect(JSON.parse(tropo("--el 5 --height -430 --latitude -33.9 --month=jan --json").stdout)).toMatchObject({
      method: "grid",
      input: { elevation: 5, height: -430, latitude: -33.9, month: 1 },
    });
  });

  it("has help for every parameter, with examples", () => {
    const { stdout, status } = tropo("--help");
    for (const { name } of PARAMETERS)
      expect(stdout.replace(/(\w)-(\w)/g, "$1$2")).toContain(`--${name.toLowerCase()} <`);
    expect(stdout).toContain("Examples:");
    expect(status).toBe(0);
  });

  it("knows its version", () => {
    expect(tropo("--version").stdout).toBe(`${JSON.parse(readFileSync("package.json", "utf8")).version}\n`);
  });

  it.each([
    ["", "Usage:"],
    ["--height 5", "elevation is missing"],
    ["--el 2", "5 to 90"],
    ["--el 5 --elevation 6", "more than once"],
    ["--el 5 --json --json", "more than once"],
    ["--el 5 --json --format csv", "conflicts"],
    ["--el 5 --heigth 3", "Did you mean --height?"],
    ["--el", "argument missing"],
    ["tabel", "Did you mean table?"],
    ["--el 5 models", "no flag but --json"],
    ["table --elevation 5", "takes elevations"],
    ["table --elevations 5:90:0.0001 --heights 0:2000:1", "at most 2000000 cells"],
    ["batch", "missing required argument"],
    ["batch a.csv b.csv", "too many arguments"],
    ["batch missing.csv", "Cannot read missing.csv: no such file"],
    ["batch src", "Cannot read src: it is a folder"],
    ["batch - --column elevation", "must be like elevation="],
    ["batch - --output=", "--output is empty"],
    ["--model mops batch - --model crpl", "more than once"],
  ])("exits with 2 and the reason on %j", (line, reason) => {
    const { stdout, stderr, status } = tropo(line);
    expect(stderr).toContain(reason);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect([status, stdout]).toEqual([2, ""]);
  });
});

describe("tropo table", () => {
  it("prints a table to read", () => {
    expect(tropo("table --elevations 5,90 --heights 0").stdout).toMatch(/^Elevation +0 m\n +5° +25\.4777\n/m);
  });

  it("goes past the service's 50,000 cells", () => {
    const { stdout } = tropo("table --elevations 5:90:0.1 --heights 0:990:10 --format csv");
    expect(stdout.trimEnd().split("\n")).toHaveLength(851 * 100 + 1);
  });
});

describe("tropo models", () => {
  it("lists every model", () => {
    expect(tropo("models").stdout.match(/^\w+/gm)).toEqual(NAMED_MODELS.map((model) => model.name));
  });
});
