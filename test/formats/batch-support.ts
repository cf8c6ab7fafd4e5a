import { expect } from "vitest";
import { createPipeline, surveyColumns } from "../../src/formats/pipeline.ts";
import { rangeError } from "../../src/index.ts";
import { QueryError } from "../../src/query/errors.ts";
import { queryPairs, readPairs } from "../../src/query/text/pairs.ts";
import { Batch } from "../../src/service/batch.ts";
import { NO_DATA } from "../../src/service/data.ts";
import { joinBytes } from "../../src/support/bytes.ts";
import { bytesOf } from "./csv-support.ts";

/**
 * Runs a file under the options of a query string. `told` is all that its user hears, a refusal included, and `doubted`
 * the part that --quiet keeps.
 */
export function run(file, query = "", { input = "csv", output = "csv", step = 1 << 14 } = {}) {
  const pairs = queryPairs(`?${query}`);
  const all = (option) => pairs.filter(([name]) => name === option).map(([, value]) => value);
  const defaults = pairs.filter(([name]) => !/^(?:column\.|missing|ignore|details)/.test(name));
  const [results, lines, doubts, bytes] = [[], [], [], bytesOf(file)];
  const options = {
    input,
    output,
    columns: pairs.filter(([name]) => name.startsWith("column.")).map(([name, header]) => [name.slice(7), header]),
    missing: all("missing"),
    ignore: all("ignore"),
    maxRows: 1000,
    onReading: (reading) => lines.push(...reading),
    onNotice: (notice) => doubts.push(notice),
    onRow: (result) => results.push(result),
  };
  try {
    const batch = new Batch(readPairs(defaults, []).fields, NO_DATA, { details: all("details").length > 0 });
    const objectColumns = input !== "csv" && output === "csv" ? surveyColumns(options, [bytes]) : undefined;
    const { reader, writer, remedies } = createPipeline(batch, { ...options, objectColumns });
    for (let at = 0; at < bytes.length; at += step) reader.push(bytes.subarray(at, at + step));
    reader.end();
    const reply = new TextDecoder().decode(joinBytes([writer.opening(batch), writer.flush(), writer.closing(batch)]));
    const doubted = [...doubts, ...remedies()];
    return { results, reply, told: [...lines, ...doubted].join("\n"), doubted: doubted.join("\n"), refused: false };
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    return { results: [], reply: "", told: error.errors.map(({ detail }) => detail).join("\n"), refused: true };
  }
}

/** Checks a row against the same query made singly, with its values in their plain spelling. */
export function expectSame(result, query) {
  expect(result).toMatchObject({ rangeError: expect.closeTo(rangeError(query).rangeError, 3.8) });
}
