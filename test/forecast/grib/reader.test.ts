import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { encodeMessage, globalGrid, packValues } from "../../../scripts/support/grib-encoder.ts";
import { fieldsOf } from "../../../scripts/support/grib-fields.ts";
import { readMessage } from "../../../src/forecast/grib/message.ts";
import { scanFields } from "../../../src/forecast/grib/scan.ts";
import { ForecastError } from "../../../src/models/forecast/tiles.ts";
import { joinBytes } from "../../../src/support/bytes.ts";

// scripts/grib/fixtures.py made these with ecCodes and NCEP's g2c. decoded.json is what ecCodes reads from them.
const read = (name) => new Uint8Array(readFileSync(new URL(`fixtures/${name}`, import.meta.url)));
const fixture = (name) => read(`${name}.grib2`);
const DECODED = JSON.parse(new TextDecoder().decode(read("decoded.json")));

/** A fixture with octets of a section overwritten. They count from 1, as in the WMO's templates. */
function patched(name, section, octet, values) {
  const bytes = fixture(name);
  let at = 0;
  if (section > 0) for (at = 16; bytes[at + 4] !== section; ) at += new DataView(bytes.buffer).getUint32(at);
  bytes.set(values, at + octet - 1);
  return bytes;
}

describe("a message", () => {
  it.each(Object.keys(DECODED))("decodes %s as ecCodes does", (name) => {
    const fields = readMessage(fixture(name));
    expect(fields).toHaveLength(DECODED[name].length);
    for (const [i, { values, ...identity }] of DECODED[name].entries()) {
      expect(fields[i]).toMatchObject(identity);
      expect([...fields[i].decode()]).toEqual(values.map((value) => (value === null ? NaN : expect.closeTo(value, 8))));
    }
  });

  it("gives the constant that NCEP's encoder was given, whatever its decimal scale", () => {
    expect(readMessage(fixture("constant-with-decimals"))[0].decode()).toEqual(new Float64Array(180).fill(7.5));
  });

  it("decodes into a buffer that is long enough, whatever it held, and not into one that is too short", () => {
    const [field] = readMessage(fixture("two-fields"));
    const [long, short] = [new Float64Array(500).fill(7), new Float64Array(179)];
    expect(field.decode(long).buffer).toBe(long.buffer);
    expect(long.subarray(0, 180)).toEqual(field.decode());
    expect(long[180]).toBe(7);
    expect(field.decode(short)).toEqual(field.decode());
  });

  it("is read from the middle of a buffer, with other bytes after it", () => {
    const message = fixture("second-order");
    const inside = joinBytes([Uint8Array.of(1, 2, 3), message, message]).subarray(3);
    expect(readMessage(inside).map((field) => field.decode())).toEqual([readMessage(message)[0].decode()]);
  });

  it.each([
    ["minutes", 0, 0.45],
    ["days", 2, 648],
    ["6 hours", 11, 162],
    ["months", 3, undefined],
  ])("gives a step of 27 counted in %s as hours", (_, unit, hours) => {
    expect(readMessage(patched("simple", 4, 18, [unit]))[0].step).toBe(hours);
  });

  it("gives no level for a product that has none", () => {
    const [radar] = readMessage(patched("simple", 4, 8, [0, 20]));
    expect(radar).toMatchObject({ productTemplate: 20, levelType: undefined, step: undefined });
  });

  it("reads back what the tests' own encoder writes, in groups of 26 bits and more too", () => {
    const values = Float64Array.from({ length: 84 }, (_, i) => (i === 9 ? NaN : (i % 2) * (i < 40 ? 3 : 1e8) - i));
    const field = { category: 0, number: 0, levelType: 1, levelValue: 0, packed: packValues(values, 0) };
    const message = encodeMessage({ run: 0, step: 0, grid: globalGrid(30), fields: [field] });
    expect(readMessage(message)[0].decode()).toEqual(values);
  });
});

describe("what GFS does not use", () => {
  it.each([
    [/CCSDS packing \(template 5\.42\)/, fixture("ccsds")],
    [/JPEG 2000 packing/, fixture("jpeg")],
    [/IEEE floating-point packing/, fixture("ieee")],
    [/PNG packing/, patched("simple", 5, 10, [0, 41])],
    [/unknown packing \(template 5\.99\)/, patched("simple", 5, 10, [0, 99])],
    [/Lambert conformal grid \(template 3\.30\)/, fixture("lambert")],
    [/polar stereographic grid/, fixture("polar")],
    [/Gaussian grid/, fixture("gaussian")],
    [/reduced grid/, patched("simple", 3, 11, [2])],
    [/GRIB edition 1/, fixture("edition-1")],
    [/run westwards/, patched("simple", 3, 72, [0x80])],
    [/ordered by column/, patched("simple", 3, 72, [0x20])],
    [/alternate in direction/, patched("simple", 3, 72, [0x10])],
    [/predefined bitmap 3/, patched("simple", 6, 6, [3])],
    [/not a GRIB2 message/, new TextEncoder().encode("<html>Over the rate limit</html>")],
  ])("is refused as %s", (message, bytes) => {
    expect(() => readMessage(bytes)).toThrow(ForecastError);
    expect(() => readMessage(bytes)).toThrow(message);
  });
});

describe("damage", () => {
  it("is called a cut at every length short of the whole", () => {
    const whole = fixture("two-fields");
    for (let length = 0; length < whole.length; length++) {
      expect(() => readMessage(whole.subarray(0, length))).toThrow(/cut short/);
    }
  });

  const FULL = [255, 255, 255, 255];
  it.each([
    [/claims a length of/, "simple", 0, 9, FULL],
    [/does not end with "7777"/, "simple", 0, 15, [1, 0]],
    [/2024-02-30T18:00:00, is not a date/, "simple", 1, 16, [30]],
    [/claims 4294967295 bytes/, "simple", 4, 1, FULL],
    [/claims 0 bytes/, "simple", 4, 1, [0, 0, 0, 0]],
    [/section 6 follows section 4/, "simple", 5, 5, [6]],
    [/grid claims 4294967295 points/, "simple", 3, 7, FULL],
    [/contradict its scanning mode/, "simple", 3, 72, [0x40]],
    [/earlier bitmap/, "simple", 6, 6, [254]],
    [/bitmap covers 0 of 180/, "simple", 6, 6, [0]],
    [/claims 125 values for/, "two-fields", 6, 7, [255]],
    [/reference value is not a number/, "simple", 5, 12, FULL],
    [/scale factors/, "simple", 5, 16, [127, 255]],
    [/needs 298 bytes and has 275/, "simple", 5, 20, [13]],
    [/more than its values fill/, "simple", 5, 20, [11]],
    [/more than its values fill/, "simple", 5, 20, [0]],
    [/numbers of 33 bits/, "simple", 5, 20, [33]],
    [/4294967295 groups/, "second-order", 5, 32, FULL],
    [/groups hold 0 values/, "second-order", 5, 32, [0, 0, 0, 0]],
    [/groups hold \d+ values and not 180/, "second-order", 5, 46, [99]],
    [/data section needs/, "second-order", 5, 36, [3]],
    [/order 3/, "second-order", 5, 48, [3]],
    [/first values of 0 bytes/, "second-order", 5, 49, [0]],
    [/missing-value management 3/, "second-order", 5, 23, [3]],
  ])("is named, and nothing is written: %s", (message, name, section, octet, values) => {
    const into = new Float64Array(180).fill(7);
    expect(() => readMessage(patched(name, section, octet, values))[0].decode(into)).toThrow(message);
    expect(new Set(into)).toEqual(new Set([7]));
  });

  it("takes no memory for a constant field that claims four billion points", () => {
    const bytes = patched("simple-constant", 3, 31, [0, 0, 255, 255, 0, 0, 255, 255]);
    new DataView(bytes.buffer).setUint32(16 + 21 + 6, 65_535 ** 2);
    expect(() => readMessage(bytes)).toThrow(/grid of 4294836225 points/);
  });
});

describe("a file", () => {
  const messages = ["simple", "two-fields", "second-order"].map(fixture);
  const file = joinBytes(messages);

  it("is scanned a message at a time, through one buffer", () => {
    const buffer = new Uint8Array(Math.max(...messages.map(({ length }) => length)));
    const readInto = (offset, length) => {
      buffer.set(file.subarray(offset, offset + length));
      return buffer.subarray(0, length);
    };
    const decoded = Array.from(scanFields(readInto, file.length), (field) => field.decode());
    expect(decoded).toEqual(messages.flatMap((message) => readMessage(message).map((field) => field.decode())));
  });

  it("says which message is at fault", () => {
    const third = `Message 3, at byte ${messages[0].length + messages[1].length}: `;
    expect(() => fieldsOf(file.subarray(0, -1))).toThrow(`${third}The GRIB2 message is cut short`);
  });

  const text = (characters) => Buffer.from(characters, "latin1");
  const decodeAll = (bytes) => fieldsOf(bytes).map((field) => field.decode());

  it.each([
    ["a line end", "\n"],
    ["padding", "\0".repeat(5000)],
    ["a bulletin's trailer and header", "\r\r\n\x03\x01\r\r\n042\r\r\nYHPY85 KWBC 201200\r\r\n"],
    ["multipart headers", "\r\n--b7777\r\nContent-Type: application/x-GRIB2\r\nContent-Range: bytes 0-9/99\r\n\r\n"],
    ["a false start", "GRI\0GG"],
  ])("is read with %s around each message", (_, filler) => {
    const parts = [text(filler), ...messages.flatMap((message) => [message, text(filler)])];
    expect(decodeAll(joinBytes(parts))).toEqual(decodeAll(file));
  });

  it("is searched for the next message at every distance", () => {
    for (let length = 0; length < 300; length++) {
      expect(fieldsOf(joinBytes([new Uint8Array(length), messages[0]]))).toHaveLength(1);
    }
  });

  it("is refused if a message lacks its end or its start, wherever it lies", () => {
    const [first, second] = messages;
    for (let kept = 1; kept < second.length; kept++) {
      expect(() => fieldsOf(joinBytes([first, second.subarray(0, kept)]))).toThrow(/Message 2.*cut short/);
    }
    expect(() => fieldsOf(joinBytes([first, text("\n"), second.subarray(0, 6)]))).toThrow(/cut short/);
    expect(() => fieldsOf(joinBytes([second.subarray(0, 200), file]))).toThrow(/Message 1.*does not end with "7777"/);
    expect(() => fieldsOf(joinBytes([first, second.subarray(2), first]))).toThrow(/Message 2.*lacks its start/);
  });
});
