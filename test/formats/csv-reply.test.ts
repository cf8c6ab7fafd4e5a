// 25.4777 m is an independent implementation's figure for 5° at level D. Papa Parse reads the replies back.
import * as fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { TextBytes } from "../../src/formats/csv/text-bytes.ts";
import { reply } from "./csv-support.ts";

const parse = (csv) => Papa.parse(csv, { delimiter: ",", newline: "\r\n", skipEmptyLines: true }).data;
const quoted = (cell) => `"${cell.replaceAll('"', '""')}"`;
const echoed = (cell) => parse(reply(`el,note\n5,${quoted(cell)}`))[1][1];

describe("the CSV reply", () => {
  it("has every input column, then the results", () => {
    expect(parse(reply("id;el;lon\na;5;\nb;5,0;3\nc;;"))).toEqual([
      ["id", "el", "lon", "rangeError", "sigma", "warnings", "error"],
      ["a", "5", "", "25.4777", expect.stringMatching(/^2\.\d+$/), "", ""],
      ["b", "5,0", "3", "25.4777", expect.stringMatching(/^2\.\d+$/), "unused-input", ""],
      ["c", "", "", "", "", "", expect.stringContaining("elevation is missing")],
    ]);
  });

  it("is a header alone for a header alone", () => {
    expect(reply("el")).toBe("el,rangeError,sigma,warnings,error\r\n");
  });

  it("keeps any text that is not a formula", () => {
    const unit = fc.oneof(fc.constantFrom(",", '"', ";", "\n", "\t", " ", "=", "é"), fc.string({ unit: "grapheme" }));
    fc.assert(
      fc.property(fc.string({ unit }), (middle) => {
        expect(echoed(`a${middle}z`)).toBe(`a${middle}z`);
      }),
    );
  });

  it.each(["=1+1", "+SUM(A1)", "-2+3", "@cmd", "-cmd|' /C calc'!A0", "＝1+1", '=HYPERLINK("a","b")'])(
    "keeps %s from running",
    (cell) => {
      expect(echoed(cell)).toBe(`'${cell}`);
      expect(echoed(`\t ${cell}`)).toBe(`'${cell}`);
      expect(parse(reply(`el,${quoted(cell)}\n`))[0][1]).toBe(`'${cell}`);
    },
  );

  it.each(["-430", "+5", "-.5", "-12,5", "-1.37814834837619E+018", "-1.234,5", "-"])("leaves %s as it is", (cell) => {
    expect(echoed(cell)).toBe(cell);
  });

  it("is the same when run over itself, and replaces its results", () => {
    const first = reply('el,lat,note\n5,-33.9°,=1+1\n2,45,"a,b"', { season: "summer" });
    expect(parse(first)[1].slice(1, 3)).toEqual(["'-33.9°", "'=1+1"]);
    expect(reply(first, { season: "summer" })).toBe(first);
    expect(reply(first, { model: "mops" })).toBe(reply('el,lat,note\n5,-33.9°,=1+1\n2,45,"a,b"', { model: "mops" }));
  });

  it("renames an input's own sigma", () => {
    const [header, row] = parse(reply("el,sigma\n5,0.3"));
    expect(header).toEqual(["el", "input_sigma", "rangeError", "sigma", "warnings", "error"]);
    expect(row[1]).toBe("0.3");
  });

  it("writes numbers as String does", () => {
    const rounded = fc.integer({ min: -(2 ** 32), max: 2 ** 32 }).map((whole) => whole / 1e4);
    fc.assert(
      fc.property(
        fc.oneof(
          rounded,
          fc.nat(2000).map((whole) => whole / 100),
          fc.double(),
        ),
        (value) => {
          const out = new TextBytes();
          out.number(value);
          expect(new TextDecoder().decode(out.take())).toBe(String(value));
        },
      ),
      { numRuns: 5000 },
    );
  });
});
