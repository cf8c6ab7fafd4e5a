// Expected values follow from the rule: four decimals, and a positive sigma is at least 0.0001.
import { unpack } from "msgpackr/unpack";
import { describe, expect, it } from "vitest";
import { encodeAnswer, encodeTable } from "../../src/formats/encode.ts";
import { roundRow } from "../../src/formats/wire.ts";
import { rangeError } from "../../src/index.ts";

const sigmaInCsv = (text) => {
  const [names, cells] = text.split("\r\n").map((line) => line.split(","));
  return Number(cells[names.indexOf("sigma")]);
};

describe.each([
  [3e-5, 0.0001],
  [1e-12, 0.0001],
  [0.00014, 0.0001],
  [0.00016, 0.0002],
  [1.23454, 1.2345],
])("a sigma of %d is sent as %d", (sigma, sent) => {
  const answer = { ...rangeError({ elevation: 90 }), sigma };

  it("in an answer", () => {
    expect(JSON.parse(encodeAnswer(answer, "json")).sigma).toBe(sent);
    expect(unpack(encodeAnswer(answer, "msgpack")).sigma).toBe(sent);
    expect(sigmaInCsv(encodeAnswer(answer, "csv"))).toBe(sent);
  });

  it("in a table, where a range error may still round to 0", () => {
    const table = {
      ...answer,
      elevations: [90],
      heights: [0],
      rangeError: [[3e-5]],
      sigma: [[sigma]],
      codesByHeight: [[]],
    };
    expect(JSON.parse(encodeTable(table, "json"))).toMatchObject({ rangeError: [[0]], sigma: [[sent]] });
    expect(unpack(encodeTable(table, "msgpack")).sigma).toEqual([[sent]]);
    expect(sigmaInCsv(encodeTable(table, "csv"))).toBe(sent);
  });

  it("in a batch's row", () => {
    expect(roundRow({ rangeError: 2.4, sigma, model: "climate", method: "exact" }).sigma).toBe(sent);
  });
});
