// CSV in workerd, whose TextDecoder is not Node's. 25.4777 m is an independent implementation's figure for 5° at level D.
import { describe, expect, it } from "vitest";
import { post } from "./requests.ts";

const send = (body, query = "", type = "text/csv") => post(`/v1/batch${query}`, body, type);
const bytes = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
const utf16 = (text) => new Uint8Array(Uint16Array.from(text, (character) => character.charCodeAt(0)).buffer);

describe("a CSV batch", () => {
  it.each([
    ["UTF-8", "el,note\n5,é€", "text/csv", "é€"],
    ["UTF-16", utf16("\ufeffel\tnote\r\n5\té€"), "text/csv", "é€"],
    ["Windows-1252", bytes("el;note\n5;\xe9\x80"), "application/vnd.ms-excel", "é€"],
    ["Windows-1252 that claims to be UTF-8", bytes("el,note\n5,\xe9\x80"), "text/csv; charset=utf-8", "é€"],
    ["declared Windows-1251", bytes("el,note\n5,\xc4\xe0"), "text/csv; charset=windows-1251", "Да"],
    ["declared Shift JIS", bytes("el,note\n5,\x93\x8c"), "text/csv; charset=Shift_JIS", "東"],
  ])("in %s is answered in UTF-8", async (_, body, type, note) => {
    const response = await send(body, "", type);
    expect(response.headers.get("content-type")).toBe("text/csv; charset=utf-8");
    expect(await response.text()).toMatch(
      new RegExp(`^el,note,rangeError,sigma,warnings,error\r\n5,${note},25\\.4777,[\\d.]+,,\r\n$`),
    );
  });

  it("takes mappings and defaults from the query string, and fails a row alone", async () => {
    const response = await send("Sv Angle (deg)\n5\nlow", "?column.elevation=Sv+Angle+(deg)&height=0&format=json");
    expect(await response.json()).toMatchObject({
      failed: 1,
      results: [{ rangeError: 25.4777 }, { errors: [{ parameter: "elevation" }] }],
    });
  });

  it("answers JSON in CSV", async () => {
    const response = await send('[{"el":5},{"el":"=1+1"}]', "?format=csv", "application/json");
    expect(await response.text()).toMatch(/^elevation,rangeError,sigma,warnings,error\r\n5,25\.4777,.*\r\n'=1\+1,,,,"/);
  });

  it.each([
    [400, "column.elevation=NAME", "angle\n5", "text/csv"],
    [400, "gzip", bytes("\x1f\x8b\x08\0\0\0\0\0"), "text/csv"],
    [400, "not known", "el\n5", "text/csv; charset=klingon"],
    [413, "longer than", `el\n${"5".repeat(100_000)}`, "text/csv"],
    [413, "more than 50000 rows", `el\n${"5\n".repeat(50_001)}`, "text/csv"],
  ])("is refused with %i and the cause: %s", async (status, cause, body, type) => {
    const response = await send(body, "", type);
    expect(response.status).toBe(status);
    expect((await response.json()).detail).toContain(cause);
  });
});
