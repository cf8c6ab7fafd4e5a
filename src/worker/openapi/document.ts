import { TILE_COUNT, tileIndexAt } from "../../forecast/file/tile-index.ts";
import type { BatchFormat } from "../../formats/format.ts";
import { roundAnswer, roundRow } from "../../formats/wire.ts";
import { DEFAULT_MODEL } from "../../models/registry.ts";
import { readObject } from "../../query/text/read.ts";
import { answerAt } from "../../service/answer.ts";
import { Batch } from "../../service/batch.ts";
import type { Data, Need } from "../../service/data.ts";
import { MAX_CELLS } from "../../service/limits.ts";
import { prepareSite } from "../../service/site.ts";
import { GRID_LISTINGS } from "../grids.ts";
import { schemas } from "./components.ts";
import { axisParameters, batchParameters, inQuery, queryParameters } from "./parameters.ts";
import { binaryReply, byMediaType, COMPRESSED, inEachFormat, jsonReply, NOT_MODIFIED, problems } from "./replies.ts";
import { arrayOf, objectOf, ref, type Schema, text } from "./schema.ts";
import { SERIES_CSV, seriesOperation } from "./series.ts";

const EXAMPLE = { elevation: 5, latitude: 45, season: "summer" };
const EXAMPLE_ROWS = [EXAMPLE, { ...EXAMPLE, elevation: 30, height: 1500 }];
export const EXAMPLE_NEEDS: readonly Need[] = [{ grid: DEFAULT_MODEL.name }];

/** Examples are computed, so they are what the service really says. */
function exampleAnswer(data: Data): unknown {
  const fields = readObject(EXAMPLE);
  return roundAnswer(answerAt(fields, prepareSite(fields, data)));
}

function exampleBatch(data: Data): unknown {
  const batch = new Batch(readObject({}), data);
  const results = EXAMPLE_ROWS.map((row) => roundRow(batch.answer(readObject(row))));
  return { units: batch.units, failed: batch.failed, results };
}

function batchBodies(): Record<BatchFormat, Schema> {
  const rows = { schema: arrayOf(ref("Query")), example: EXAMPLE_ROWS };
  const csv =
    "A header row of parameter names, separated by commas, semicolons, tabs or spaces. Other columns pass through.";
  return {
    json: rows,
    csv: { schema: text(csv), example: "satellite,elevation\nG07,12.5\n" },
    msgpack: rows,
    jsonl: {
      schema: text("A query on each line."),
      example: EXAMPLE_ROWS.map((row) => `${JSON.stringify(row)}\n`).join(""),
    },
  };
}

/** The replies of a route that the data centre caches. */
function cachedReplies(description: string, content: Schema): Schema {
  const cacheStatus = { description: "Whether the data centre's cache had it, by RFC 9211.", schema: text() };
  return {
    200: { description, headers: { ...COMPRESSED, "Cache-Status": cacheStatus }, content },
    ...NOT_MODIFIED,
    ...problems(400, 429, 503),
  };
}

function corrections(data: Data): Schema {
  return {
    "/v1/range-error": {
      get: {
        operationId: "getRangeError",
        tags: ["Corrections"],
        summary: "The range error for one satellite",
        parameters: queryParameters("required", Object.keys(EXAMPLE)),
        responses: {
          200: {
            description: "The answer.",
            content: inEachFormat(ref("Answer"), "A header and one row.", exampleAnswer(data)),
          },
          ...NOT_MODIFIED,
          ...problems(400, 503),
        },
      },
    },
    "/v1/batch": {
      post: {
        operationId: "postBatch",
        tags: ["Corrections"],
        summary: "Range errors for many rows",
        description: "The query string holds defaults, which a row overrides. A bad row fails alone, in place.",
        parameters: batchParameters(),
        requestBody: {
          required: true,
          description:
            "It may be one gzip stream, with Content-Encoding: gzip; the size limit applies after inflating. " +
            "The MessagePack example is shown as JSON. The viewer at /docs packs it before sending.",
          content: byMediaType(batchBodies()),
        },
        responses: {
          200: {
            description: "A result for each row.",
            headers: {
              ...COMPRESSED,
              "Failed-Rows": { description: "How many rows failed.", schema: { type: "integer" } },
              "Input-Notices": {
                description:
                  "A JSON array of sentences: how the body was read, what is doubtful, and what would fix failed rows.",
                schema: text(),
              },
            },
            content: {
              ...inEachFormat(
                ref("BatchReply"),
                "Every input column, then rangeError, sigma, warnings and error, then any details.",
                exampleBatch(data),
              ),
              ...byMediaType({ jsonl: { schema: text("A result on each line.") } }),
            },
          },
          ...problems(400, 413, 415, 429, 503),
        },
      },
    },
    "/v1/table": {
      get: {
        operationId: "getTable",
        tags: ["Corrections"],
        summary: "Range errors over height and elevation",
        description: `For one place, time and model; at most ${MAX_CELLS} cells.`,
        parameters: [...axisParameters(), ...queryParameters("absent", ["latitude", "season"])],
        responses: cachedReplies("The table.", inEachFormat(ref("Table"), "A row for each cell.")),
      },
    },
    "/v1/series": {
      get: { ...seriesOperation(), responses: cachedReplies("The series.", inEachFormat(ref("Series"), SERIES_CSV)) },
    },
  };
}

function listings(): Schema {
  const get = (operationId: string, summary: string, responses: Schema, parameters?: Schema[]): Schema => ({
    get: { operationId, tags: ["Grids and models"], summary, parameters, responses },
  });
  const file = {
    name: "file",
    in: "path",
    required: true,
    schema: text(),
    example: GRID_LISTINGS[0].url.split("/").pop(),
  };
  return {
    "/v1/grids": get("listGrids", "The grid files for offline use", {
      ...jsonReply("The manifest.", objectOf<{ grids: unknown }>({ grids: arrayOf(ref("Grid")) })),
      ...NOT_MODIFIED,
    }),
    "/v1/grids/{file}": get(
      "getGrid",
      "One grid file",
      { ...binaryReply("The file."), ...NOT_MODIFIED, ...problems(404) },
      [file],
    ),
    "/v1/models": get("listModels", "Each model's inputs, ranges and source", {
      ...jsonReply("The models.", objectOf<{ models: unknown }>({ models: arrayOf(ref("Model")) })),
      ...NOT_MODIFIED,
    }),
    "/health": get("getHealth", "A liveness check, with the current run", jsonReply("Alive.", ref("Health"))),
  };
}

function forecast(): Schema {
  const tags = ["Forecast"];
  const inPath = (name: string, description: string, schema: Schema): Schema => ({
    name,
    in: "path",
    required: true,
    description,
    schema,
  });
  return {
    "/v1/forecast": {
      get: {
        operationId: "getForecast",
        tags,
        summary: "The current run, where its tiles are, and the times that are covered",
        responses: { ...jsonReply("The listing.", ref("Forecast")), ...NOT_MODIFIED, ...problems(404, 503) },
      },
    },
    "/v1/forecast/runs": {
      get: {
        operationId: "listRuns",
        tags,
        summary: "Every run that is kept, oldest first",
        description:
          "A run answers until the next one starts. With from or to, only the runs that are needed between them are " +
          "listed. A past run gets a new id when it is cut down, so list again if a tile gives 404.",
        parameters: ["from", "to"].map((name) => inQuery(name, "ISO 8601, or Unix seconds or milliseconds.", text())),
        responses: {
          ...jsonReply("The runs.", objectOf<{ runs: unknown }>({ runs: arrayOf(ref("Run")) })),
          ...NOT_MODIFIED,
          ...problems(400, 404, 503),
        },
      },
    },
    "/v1/forecast/{id}/{tile}.bin": {
      get: {
        operationId: "getTile",
        tags,
        summary: "One tile, for offline use",
        parameters: [
          inPath("id", "From a listing. The viewer at /docs fills in the current run's, if there is one.", text()),
          {
            ...inPath("tile", "The tile's number.", { type: "integer", minimum: 0, maximum: TILE_COUNT - 1 }),
            example: tileIndexAt(48.2, 16.4),
          },
        ],
        responses: { ...binaryReply("The tile."), ...NOT_MODIFIED, ...problems(404, 503) },
      },
    },
  };
}

export function openApiDocument(data: Data): Schema {
  return {
    openapi: "3.1.0",
    info: {
      title: "tropo-delay",
      version: "1",
      description:
        "How much the lower atmosphere lengthens a satellite's range, and how sure that figure is. " +
        "Names and values are read in any letter case, and numbers may carry units, such as 3000ft or 33.9S.",
      license: { name: "MIT", identifier: "MIT" },
    },
    servers: [{ url: "/" }],
    security: [],
    tags: [{ name: "Corrections" }, { name: "Forecast" }, { name: "Grids and models" }],
    paths: { ...corrections(data), ...forecast(), ...listings() },
    components: { schemas: schemas() },
  };
}
