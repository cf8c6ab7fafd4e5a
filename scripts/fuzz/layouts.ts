// Targets for what a batch reads besides plain CSV and JSON: RTKLIB's layouts, JSON Lines, mappings and markers.
import assert from "node:assert/strict";
import { BATCH_FORMATS, type BatchFormat } from "../../src/formats/format.ts";
import { createPipeline, type PipelineOptions, surveyColumns } from "../../src/formats/pipeline.ts";
import { readObject } from "../../src/query/text/read.ts";
import { Batch } from "../../src/service/batch.ts";
import { NO_DATA } from "../../src/service/data.ts";
import { someQuery, TEXT_FRAGMENTS } from "./inputs.ts";
import type { Random } from "./random.ts";
import type { Target } from "./run.ts";

const FRAGMENTS = [...'%#()[]{}",;+\r ', "   ", "\n%", "GPST", `d'"`, "[ft]", "[zenith]", "-999", ...TEXT_FRAGMENTS];
const TIMES = [
  ["GPST", "2024/07/10 12:00:00.000"],
  ["UTC", "2322|302400.000"],
  ["TIME (JST)", "2024/07/10 21:00:00.0"],
];
const PLACES = [
  ["latitude(deg)|longitude(deg)|height(m)", "-7.5|80.25|60.0000"],
  [`latitude(d'")|longitude(d'")|height(m)`, "-7|30|00.000|80|15|00.000|60.0000"],
  ["x-ecef(m)|y-ecef(m)|z-ecef(m)", "4085900.0|1202500.0|4731900.0"],
  ["SAT|AZ(deg)|EL(deg)|L1 MP(m)", "G07|120.5|15.0|0.12"],
];
const MAPPED =
  "week,tow,year,doy,mjd,gps_millis,inc,rel_alt,t,pres\n2322,302400,2024,192,60501.5,1404648018000,34,9,41,-999";
const MAPPINGS = [
  ...["week+tow", "year+doy+t", "mjd", "gps_millis", "#5[mjd]", "week tow[utc+9]"].map((header) => ["date", header]),
  ["elevation", "inc"],
  ["height", "rel_alt[ft]"],
  ["temperature", "t[F]"],
  ["pressure", "pres"],
];

const LOGGED = [
  "#yyyy-mm-dd,hh:mm:ss,hh:mm,degrees,,degrees,,ft msl,",
  "Date,Time,UTCOfst,Latitude,N/S,Longitude,E/W,Alt,alt_unit",
  ",,,0,,0,,,",
  "2024-07-10,07:00:00,-05:00,22.9,S,43.2,W,900,ft",
].join("\n");
const KEYED =
  '{"lat":0,"lon":0}\n{"t":"2024-07-10 07:00","tz":"-05:00","lat":22.9,"ns":"S","lon":43.2,"rel_alt":9,"inc":34}';

function saved(text: string, random: Random): Uint8Array {
  const mutated = random.mutateText(text, FRAGMENTS).replaceAll("\n", random.pick(["\n", "\r\n", "\r"]));
  return Buffer.from(mutated, random.pick(["utf8", "utf8", "utf16le", "latin1"]));
}

function someSolution(random: Random): Uint8Array {
  const [[clock, time], [names, cells]] = [random.pick(TIMES), random.pick(PLACES)];
  const row = `${time}|${cells}|1|14`;
  const lines = ["% elev mask : 15.0 deg", "% (lat/lon/height=WGS84/geodetic)", `%  ${clock}|${names}|Q|ns`, row, row];
  return saved(lines.join("\n").replaceAll("|", random.pick([" ", "    ", ",", "\t"])), random);
}

function someLines(random: Random): Uint8Array {
  const indent = random.oneIn(10) ? 2 : 0;
  const rows = [someQuery(random), { sv: 7, el: 9, h: -999 }];
  return saved(rows.map((row) => JSON.stringify(row, null, indent)).join("\n"), random);
}

function checkTold(line: string): void {
  assert.doesNotMatch(line, /[^ -~\u00a0-\uffff]|undefined/);
}

/** Every row must be answered plausibly or fail with a reason, and all that is told must be printable. */
function batchIn(
  input: BatchFormat,
  defaults: object,
  columnsFor?: (random: Random) => [string, string][],
): Target["run"] {
  return (body, random) => {
    const bytes = Buffer.from(body);
    const options: PipelineOptions = {
      input,
      output: random.pick(BATCH_FORMATS),
      columns: columnsFor?.(random),
      missing: random.pick([[], ["-999", "NaN"]]),
      ignore: random.pick([[], ["sv,ns"]]),
      maxRows: 100,
      onReading: (lines) => lines.forEach(checkTold),
      onNotice: checkTold,
      onRow: (row) => assert.ok("errors" in row ? row.errors.length > 0 : row.rangeError > 0 && row.rangeError < 2000),
    };
    const objectColumns = options.output === "csv" && input !== "csv" ? surveyColumns(options, [bytes]) : undefined;
    const batch = new Batch(readObject(defaults), NO_DATA, { details: random.oneIn(2) });
    const { reader, writer, remedies } = createPipeline(batch, { ...options, objectColumns });
    const cut = random.below(bytes.length + 1);
    for (const part of [bytes.subarray(0, cut), bytes.subarray(cut)]) reader.push(part);
    reader.end();
    writer.flush();
    remedies().forEach(checkTold);
  };
}

function someMappings(random: Random): [string, string][] {
  return [random.pick(MAPPINGS), random.pick(MAPPINGS)].map(([name, header]) => [
    name,
    random.oneIn(3) ? random.mutateText(header, FRAGMENTS) : header,
  ]);
}

const SITE = { model: "climate", elevation: 30, latitude: 48, longitude: 10, height: 100 };

export const LAYOUT_TARGETS: readonly Target[] = [
  { name: "RTKLIB files", input: someSolution, run: batchIn("csv", SITE) },
  { name: "mappings", input: (random) => saved(MAPPED, random), run: batchIn("csv", SITE, someMappings) },
  {
    name: "loggers",
    input: (random) => saved(LOGGED.replaceAll(",", random.pick([",", ";", "   "])), random),
    run: batchIn("csv", SITE),
  },
  { name: "mapped keys", input: (random) => saved(KEYED, random), run: batchIn("jsonl", SITE, someMappings) },
  { name: "JSON Lines", input: someLines, run: batchIn("jsonl", {}) },
];
