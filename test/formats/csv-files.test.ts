// The shapes in which CSV arrives. Expected values are those written in each file.
import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { LimitError, MAX_ROW_LENGTH } from "../../src/formats/rows.ts";
import { QueryError } from "../../src/query/errors.ts";
import { read } from "./csv-support.ts";

const CLEAN = "station,elevation,height\nZürich,5.5,1500\nOslo,30,-12.25\n";
const ROWS = [
  { elevation: 5.5, height: 1500 },
  { elevation: 30, height: -12.25 },
];
const utf16 = (text) => Buffer.from(text, "utf16le");
const semicolons = CLEAN.replaceAll(",", ";");
const failure = (text) => ({ error: expect.stringContaining(text) });

describe("a file saved another way", () => {
  it.each(
    Object.entries({
      "a byte-order mark": `\ufeff${CLEAN}`,
      "UTF-16": utf16(`\ufeff${CLEAN}`),
      "UTF-16, big-endian": utf16(`\ufeff${CLEAN}`).swap16(),
      "UTF-16 without a mark": utf16(CLEAN),
      "Excel's Unicode Text": utf16(`\ufeff${CLEAN.replaceAll(",", "\t").replaceAll("\n", "\r\n")}`),
      "Windows-1252": Buffer.from(CLEAN, "latin1"),
      CRLF: CLEAN.replaceAll("\n", "\r\n"),
      CR: CLEAN.replaceAll("\n", "\r"),
      "CR CR LF": CLEAN.replaceAll("\n", "\r\r\n"),
      "mixed line ends": CLEAN.replace("\n", "\r\n").replace("0\n", "0\r"),
      "no last line end": CLEAN.trimEnd(),
      "Ctrl-Z": `${CLEAN}\x1a`,
      "decimal commas": semicolons.replaceAll(".", ","),
      "tabs and decimal commas": CLEAN.replaceAll(",", "\t").replaceAll(".", ","),
      bars: CLEAN.replaceAll(",", "|"),
      "a sep= line": `\ufeffsep=;\r\n${semicolons}`,
      "an unusual sep=": `sep=^\n${CLEAN.replaceAll(",", "^")}`,
      "a title": `Survey, day 1;;\n\n${semicolons}`,
      "a title that is a parameter": `Elevation, north site\n${CLEAN}`,
      "a title with a stray quote": `"Survey\n${CLEAN}`,
      "export details": `Elevation,156 m\nDate,2024-03-15\nModel,NEO-M8\n\n${CLEAN}`,
      comments: `# elevation, height and so on\n// more\n${CLEAN.replace("Oslo", "# moved, twice, today\nOslo")}`,
      "numpy's commented header": `# ${CLEAN}`,
      "a Markdown fence": `\`\`\`csv\n${CLEAN}\`\`\`\n`,
      "blank rows": `\n${CLEAN.replace("Oslo", "\n  \n,,\nOslo")},,\n\n`,
      "quoted cells": CLEAN.replace(/[^,\n]+/g, '"$&"'),
      "spaces around quoted cells": CLEAN.replace(/[^,\n]+/g, ' "$&" '),
      "a separator after each row": CLEAN.replace(/(\d)\n/g, "$1,\n"),
      "two files joined": CLEAN.replace("Oslo", "\ufeffstation,elevation,height\nOslo"),
    }),
  )("gives the clean file's rows with %s, however it is cut", (_, file) => {
    for (const sizes of [[1], [2, 5], [1000]]) {
      const { names, rows, cells } = read(file, { sizes });
      expect(names).toEqual(["station", "elevation", "height"]);
      expect(rows).toEqual(ROWS);
      expect(cells.map(([station]) => station)).toEqual(["Zürich", "Oslo"]);
    }
  });

  it("gives the same rows or the same refusal wherever any bytes are cut", () => {
    const words = ["el", "h", "5", "1,500", "1.5", ",", ";", '"', '""', " ", "\n", "\r", "\r\n", "#", "é", "😀", "ft"];
    const piece = fc.oneof(
      { weight: 9, arbitrary: fc.constantFrom(...words).map((word) => Buffer.from(word)) },
      { weight: 1, arbitrary: fc.uint8Array({ maxLength: 3 }) },
    );
    const outcome = (bytes, sizes) => {
      try {
        return read(bytes, { sizes });
      } catch (error) {
        if (!(error instanceof QueryError)) throw error;
        return error.message;
      }
    };
    const headers = fc.constantFrom("", "el,h\n", "el;h;note\r\n", "el\n");
    const cuts = fc.array(fc.integer({ min: 1, max: 7 }), { minLength: 1 });
    fc.assert(
      fc.property(headers, fc.array(piece, { size: "medium" }), cuts, (header, pieces, sizes) => {
        const bytes = Buffer.concat([Buffer.from(header), ...pieces]);
        const whole = outcome(bytes, [bytes.length]);
        expect(outcome(bytes, sizes)).toEqual(whole);
        for (const cells of whole.cells ?? []) expect(cells).toHaveLength(whole.names.length);
      }),
      { numRuns: 2000 },
    );
  });

  it("takes a header with a number in it, once a row follows", () => {
    expect(read("elevation,2024\n5,a").rows).toEqual([{ elevation: 5 }]);
  });

  it("does not take another separator in the first row for the start of a quoted cell", () => {
    expect(read('el,note\n5,a;"b\n6,c"').cells).toEqual([
      ["5", 'a;"b'],
      ["6", 'c"'],
    ]);
  });

  it("numbers rows by the line on which they start", () => {
    expect(read('Title\r\n\r\nel,note\r\n5,"a\r\nb"\r\n\r\n6,c').lines).toEqual([4, 7]);
  });

  it("says when it leaves out a title, but not a comment", () => {
    expect(read(`Title\n${CLEAN}`).notices).toEqual([expect.stringContaining("line 2")]);
    expect(read(`sep=,\n# Title\n${CLEAN}`).notices).toEqual([]);
  });
});

describe("encodings", () => {
  const file = (...bytes) => Buffer.concat([Buffer.from("el,note\n5,"), Buffer.from(bytes)]);

  it("reads 0x80 to 0x9f as Windows-1252, and says that it assumed so", () => {
    // The WHATWG Encoding Standard's index of windows-1252.
    const bytes = file(0x80, 0x85, 0x8a, 0x92, 0x96, 0x99, 0x9f);
    expect(read(bytes).cells[0][1]).toBe("\u20ac\u2026\u0160\u2019\u2013\u2122\u0178");
    expect(read(bytes).notices).toEqual([expect.stringContaining("Windows-1252")]);
    expect(read(bytes, { encoding: "latin1" })).toEqual({ ...read(bytes), notices: [] });
  });

  it("keeps UTF-8 around a stray byte", () => {
    expect(read(file(0xc3, 0xa9, 0xe9, 0xe2, 0x82, 0xac, 0xe9)).cells[0][1]).toBe("éé€é");
  });

  it("obeys a declared encoding, unless the file has a byte-order mark", () => {
    expect(read(file(0xc4, 0xe0), { encoding: "windows-1251" }).cells[0][1]).toBe("Да");
    expect(read(file(0x93, 0x8c), { encoding: "Shift_JIS", sizes: [1] }).cells[0][1]).toBe("東");
    expect(read("\ufeffel,note\n5,é", { encoding: "windows-1251" }).cells[0][1]).toBe("é");
  });

  it("refuses an unknown encoding, and UTF-16 that is cut short", () => {
    expect(() => read(CLEAN, { encoding: "klingon" })).toThrow('"klingon" is not known');
    expect(() => read(utf16(`\ufeff${CLEAN}`).subarray(0, -1))).toThrow("not valid utf-16le");
  });
});

describe("a number with three digits after its mark", () => {
  it.each([
    'el,h\n5,"1,500"',
    'el,h\n5.5,"1,500"',
    "el;h\n5;1,500",
    "el;h\n5;1.500",
    "el;h\n5,5;1.500",
    "el\th\n5.5\t1,500",
    "el;h\n5.5;0\n5,5;1,500",
  ])("is not guessed at in %j", (file) => {
    expect(read(file).rows.at(-1)).toEqual(failure("could be 1500 or 1.5"));
  });

  it.each(["el,h\n5,1.500", "el;h\n5,5;1,500", "el;h\n12,345;1,500", "el;h\n5;0,25\n5;1,500", "el\th\n5.5\t1.500"])(
    "is a decimal where the file shows it, in %j",
    (file) => {
      expect(read(file).rows.at(-1).height).toBe(1.5);
    },
  );

  it.each(["el,h\n5,1,500", "el,h,note\n5,1,500,", "el,h,note\n5,0,a\n5,5,100,"])("fails unquoted in %j", (file) => {
    expect(read(file).rows.at(-1)).toEqual(failure("Quote any cell that holds a comma"));
  });

  it("reads every short decimal as Number does", () => {
    fc.assert(
      fc.property(fc.stringMatching(/^-?\d{1,9}\.\d{1,9}$/), (text) => {
        const rows = [`el,h\n5,${text}`, `el;h\n5,5;${text.replace(".", ",")}`].map((file) => read(file).rows[0]);
        expect(rows.map((row) => row.height)).toEqual([Number(text) + 0, Number(text) + 0]);
      }),
      { numRuns: 1000 },
    );
  });
});

describe("a row of the wrong shape", () => {
  it("keeps its surplus cells in its last", () => {
    const { rows, cells } = read("el,note\n5,a,b,c\n6,d");
    expect(rows).toEqual([failure("4 cells, but the header has 2"), { elevation: 6 }]);
    expect(cells[0]).toEqual(["5", "a,b,c"]);
  });

  it("fails when short only if a parameter's cell is missing", () => {
    const { rows, cells } = read("el,h,note\n5\n6,10");
    expect(rows).toEqual([failure("1 cell, but the header has 3"), { elevation: 6, height: 10 }]);
    expect(cells.map((row) => row.join("|"))).toEqual(["5||", "6|10|"]);
  });

  it("is a row, not a comment, if it merely starts with #", () => {
    expect(read("id,el\n#1,5\n# 2,6").rows).toEqual([{ elevation: 5 }, { elevation: 6 }]);
    expect(read("el,id\n#N/A,a").rows).toEqual([failure("#N/A")]);
  });

  it.each([
    ["the end of the file", "6,b\n".repeat(3), 3],
    ["another quoted cell", '6,b\n6,"c"\n6,d\n', 3],
    ["more than a row can hold", "6,b\n".repeat(MAX_ROW_LENGTH), MAX_ROW_LENGTH],
  ])("fails alone when its quote is still open at %s", (_, rest, count) => {
    const { rows, cells } = read(`el,note\n5,"oops\n${rest}`);
    expect(rows[0]).toEqual(failure("never closed"));
    expect(cells[0]).toEqual(["5", '"oops']);
    expect(rows.slice(1).map((row) => row.elevation)).toEqual(Array(count).fill(6));
  });

  it("fails when two stray quotes join rows", () => {
    const { rows, cells } = read('el,note\n5,"a\n6,b\n7,12"\n8,c');
    expect(rows).toEqual([failure("Quotes join lines 2 to 4"), { elevation: 8 }]);
    expect(cells[0][1]).toBe("a\n6,b\n7,12");
  });

  it("takes a quote inside a cell for text", () => {
    expect(read('note,el\n12" dish,5\n"Big" dish,6').cells.flat()).toEqual(['12" dish', "5", '"Big" dish', "6"]);
  });
});

describe("a body that is refused", () => {
  it.each([
    ["gzip", gzipSync(CLEAN)],
    [".xlsx", Buffer.from("PK\x03\x04\x14\0\x06\0", "latin1")],
    [".xls ", Buffer.from("d0cf11e0a1b11ae1", "hex")],
    ["UTF-32", Buffer.from("fffe000065000000", "hex")],
    ["binary", Buffer.from("\x7fELF\x02\x01\x01\0\n", "latin1")],
    ["JSON", '[{"elevation":5}]'],
    ["HTML", "<!doctype html>\n<title>Not found</title>"],
    ["empty", ""],
    ["empty", "\ufeff\r\n"],
    ["no header", "5,100\n6,200\n"],
    ["second header", "el,h\n5,1\nel,h_ft\n6,2"],
  ])("is named: %s", (name, file) => {
    expect(() => read(file)).toThrow(name);
  });

  it.each(
    Object.entries({
      cell: `el,note\n5,${"x".repeat(MAX_ROW_LENGTH)}`,
      "quoted cell of many lines": `el,note\n5,"${"line\n".repeat(MAX_ROW_LENGTH)}"`,
      header: "x".repeat(MAX_ROW_LENGTH + 1),
      "number of columns": `el${",".repeat(5000)}\n5`,
      preamble: "# comment\n".repeat(MAX_ROW_LENGTH),
      "run of blank lines": "\n".repeat(3 * MAX_ROW_LENGTH),
    }),
  )("is too large with an enormous %s", (_, file) => {
    expect(() => read(file)).toThrow(LimitError);
  });

  it("blames the header, not the size, of a long file without elevations", () => {
    expect(() => read(`angle,id\n${"5,a\n".repeat(MAX_ROW_LENGTH)}`)).toThrow('The headers are "angle" and "id"');
  });

  it("counts rows, not blank lines, against the limit", () => {
    expect(read("el\n5\n\n6\n", { maxRows: 2 }).rows).toHaveLength(2);
    expect(() => read("el\n5\n6\n7", { maxRows: 2 })).toThrow("more than 2 rows");
  });
});
