import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { encodeAnswer } from "../../src/formats/encode.ts";
import { FORMATS, type Format } from "../../src/formats/format.ts";
import { toMessagePack } from "../../src/formats/messagepack.ts";
import { createPipeline, surveyColumns } from "../../src/formats/pipeline.ts";
import { encodeGrid } from "../../src/grid/encode.ts";
import { type TableData, TIMES } from "../../src/grid/format.ts";
import { loadGrid } from "../../src/grid/loaded-grid.ts";
import { openGrid } from "../../src/grid.ts";
import { queryPairs, readPairs } from "../../src/query/text/pairs.ts";
import { readObject } from "../../src/query/text/read.ts";
import { answerAt } from "../../src/service/answer.ts";
import { Batch } from "../../src/service/batch.ts";
import { prepareSite } from "../../src/service/site.ts";
import { computeTable, planTable } from "../../src/service/table.ts";
import { CHECKSUM_BYTES } from "../../src/support/checksum.ts";
import { searchOf } from "../support/sample-queries.ts";
import { DATES, someQuery, TEXT_FRAGMENTS } from "./inputs.ts";
import type { Random } from "./random.ts";
import type { Target } from "./run.ts";

const GRIDS = {
  grids: new Map(
    ["altshuler", "crpl"].map((model) => [
      model,
      loadGrid(readFileSync(new URL(`../../grids/${model}.bin`, import.meta.url))),
    ]),
  ),
};

function checkPlausible({ rangeError, sigma }: { rangeError: number; sigma: number }): void {
  assert.ok(
    rangeError > 0 && rangeError < 2000 && sigma > 0 && sigma < 200,
    `rangeError ${rangeError}, sigma ${sigma}`,
  );
}

function ask(url: string | Uint8Array): void {
  const { fields } = readPairs(queryPairs(String(url)), []);
  const answer = answerAt(fields, prepareSite(fields, GRIDS));
  checkPlausible(answer);
  assert.doesNotMatch(String(encodeAnswer(answer, "json")), /:null/);
}

function tabulate(url: string | Uint8Array): void {
  const table = computeTable(
    planTable(readPairs(queryPairs(String(url)), ["elevations", "heights"]), GRIDS, 100),
    GRIDS,
  );
  for (const [h, row] of table.rangeError.entries()) {
    for (const [e, rangeError] of row.entries()) checkPlausible({ rangeError, sigma: table.sigma[h][e] });
  }
}

function batchIn(input: Format): Target["run"] {
  return (body, random) => {
    const bytes = Buffer.from(body);
    const output = random.pick(FORMATS);
    const objectColumns =
      output === "csv" && input !== "csv" ? surveyColumns({ input, output, maxRows: 100 }, [bytes]) : undefined;
    const { reader, writer } = createPipeline(new Batch(readObject({}), GRIDS), {
      input,
      output,
      objectColumns,
      columns: [],
      maxRows: 100,
      onRow: (result) => ("errors" in result ? assert.ok(result.errors.length > 0) : checkPlausible(result)),
    });
    const cut = random.below(bytes.length + 1);
    reader.push(bytes.subarray(0, cut));
    reader.push(bytes.subarray(cut));
    reader.end();
    writer.flush();
  };
}

const bytesOf = (text: string): number[] => [...Buffer.from(text)];
const CSV_FRAGMENTS = [...',;\t"\r\n#= ', "\r\n", "sep=;\n", "(deg)", "_ft", "\ufeff", "\n\n", ...TEXT_FRAGMENTS].map(
  bytesOf,
);
const JSON_FRAGMENTS = [...'[]{}",:\\', "null", "true", "[[[[", '"__proto__":', "\\ud800", ...TEXT_FRAGMENTS].map(
  bytesOf,
);
const MESSAGEPACK_FRAGMENTS = Array.from({ length: 32 }, (_, i) => [[0xc0 + i], [0xc0 + i, 255, 255, 255, 255]])
  .flat()
  .concat([[0x91], [0x81], [0x80], [0xc7, 0, 0xff], [0xc7, 1, 0xff, 0]]);

function someCsv(random: Random): Uint8Array {
  const query = someQuery(random);
  const delimiter = random.pick([",", ";", "\t"]);
  const row = Object.values(query).join(delimiter);
  const lines = [Object.keys(query).join(delimiter), row, delimiter === "," ? row : row.replaceAll(".", ",")];
  const text =
    random.pick(["", "", "\ufeff", "# note\n", "Title\n\n", `sep=${delimiter}\n`]) +
    lines.join(random.pick(["\n", "\r\n", "\r"]));
  return random.mutateBytes(Buffer.from(text, random.pick(["utf8", "utf8", "utf16le", "latin1"])), CSV_FRAGMENTS);
}

function tinyTable(unit: TableData["unit"]): TableData {
  const axis = (...nodes: number[]): TableData["axes"]["height"] => ({ nodes, breaks: [] });
  const axes = { latitude: axis(0, 30, 60, 90), height: axis(-500, 0, 900, 9000), elevation: axis(4.5, 10, 30, 90) };
  const values = new Uint8Array(2 * TIMES.length * 4 ** 3).fill(7);
  return { unit, elevationType: "apparent", axes, scale: 0.01, offset: 0.5, elevationOffset: 1, maxError: 0.1, values };
}
const TINY_GRID = encodeGrid({ model: "altshuler", rangeError: tinyTable("m"), refraction: tinyTable("deg") });
const HEADER_BYTES = [...TINY_GRID.keys()].filter((at) => TINY_GRID[at] !== 7);

/** Mostly with the checksum recomputed, so that what lies behind it is reached. */
function someGrid(random: Random): Uint8Array {
  const bytes = TINY_GRID.slice(0, random.oneIn(20) ? random.below(TINY_GRID.length) : undefined);
  for (let edits = random.below(3); edits >= 0; edits--) bytes[random.pick(HEADER_BYTES)] = random.below(256);
  const start = bytes.length - CHECKSUM_BYTES;
  if (start > 0 && !random.oneIn(10)) bytes.set(createHash("sha256").update(bytes.subarray(0, start)).digest(), start);
  return bytes;
}

export const QUERY_TARGETS: readonly Target[] = [
  { name: "queries", input: (random) => searchOf(someQuery(random)), run: ask },
  { name: "query text", input: (random) => random.mutateText(searchOf(someQuery(random)), TEXT_FRAGMENTS), run: ask },
  {
    name: "dates",
    input: (random) => `?el=9&lat=9&model=unb3m&date=${random.mutateText(random.pick(DATES), TEXT_FRAGMENTS)}`,
    run: ask,
  },
  {
    name: "table axes",
    input(random: Random): string {
      const [elevations, heights] = [
        ["5:90:20", "5,10.5"],
        ["0:900:300", "0,1km"],
      ].map((axes) => random.mutateText(random.pick(axes), TEXT_FRAGMENTS));
      return searchOf({ ...someQuery(random), elevation: "", height: "", elevations, heights });
    },
    run: tabulate,
  },
  { name: "CSV", input: someCsv, run: batchIn("csv") },
  {
    name: "JSON",
    input: (random) =>
      random.mutateBytes(Buffer.from(JSON.stringify([someQuery(random), someQuery(random)])), JSON_FRAGMENTS),
    run: batchIn("json"),
  },
  {
    name: "MessagePack",
    input: (random) =>
      random.mutateBytes(toMessagePack([someQuery(random), { el: 9, date: new Date(1e12) }]), MESSAGEPACK_FRAGMENTS),
    run: batchIn("msgpack"),
  },
  {
    name: "grids",
    input: someGrid,
    run(bytes: string | Uint8Array, random: Random): void {
      const elevationType = random.pick(["apparent", "geometric"] as const);
      const query = {
        elevation: 5 + random.below(86),
        latitude: random.below(91),
        height: random.below(9001),
        month: 3,
        elevationType,
      };
      assert.ok(Number.isFinite(openGrid(Buffer.from(bytes)).rangeError(query).rangeError));
    },
  },
];
