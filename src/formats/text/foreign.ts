import type { QueryError } from "../../query/errors.ts";
import { bodyError } from "../rows.ts";

const PLOT = "Open it in RTKLIB's rtkplot, save its azimuths and elevations or a .pos solution, and give that file";
const TRACK = "Convert it to CSV with columns of latitude, longitude, height and time, as GPSBabel's unicsv does";

/** Text formats of this field that are no table, by a line that only they have. */
const FORMATS: readonly (readonly [line: RegExp, kind: string, remedy: string])[] = [
  [
    /METEOROLOGICAL DATA.*RINEX VERS(?:ION)? +\/ TYPE\s*$/i,
    "a RINEX file of weather",
    "Write its epochs and its PR, TD and HR values as CSV, under the headers date, pressure, temperature and humidity",
  ],
  [/RINEX VERS(?:ION)? +\/ TYPE\s*$/, "a RINEX file, which holds no elevations", PLOT],
  [/^\$(?:G[A-Z]{4}|BD[A-Z]{3}|P[A-Z]{3,5}),/, "an NMEA log", `${TRACK}; the elevations are in its GSV sentences`],
  [
    /^#[a-d][PV] ?\d{4} [ \d]\d [ \d]\d /,
    "an SP3 file of orbits",
    "Work out each satellite's elevation at your site, as rtkplot does from it and your observations, and give those",
  ],
  [
    /^%=TRO\b/,
    "a SINEX_TRO file of a station's zenith delays",
    "Give it to the command as a base station for your own rows: tropo batch ROWS --model auto --base FILE",
  ],
  [/^\s*(?:<[?!][^>]*>\s*)*<gpx\b/i, "a GPX track", TRACK],
  [/^\s*(?:<[?!][^>]*>\s*)*<kml\b/i, "a KML file", TRACK],
  [
    /^\$(?:POS|SAT),\d+,/,
    "RTKLIB's solution status, with several record types",
    "Keep its $SAT lines, under a header that starts record,week,tow,sat,freq,az,el and names every column",
  ],
];
const LOGGER_RECORD = /^# ?(Raw|Fix|Status|Nav|Agc|Uncal[A-Z][a-z]+|OrientationDeg),/;

function refusal(kind: string, remedy: string): QueryError {
  return bodyError(`The input is ${kind}. That format is not read as a table. ${remedy}.`);
}

/** @throws QueryError if the line shows a format that is not read. */
export function checkLine(text: string): void {
  const found = FORMATS.find(([line]) => line.test(text.slice(0, 1024)));
  if (found) throw refusal(found[1], found[2]);
}

/** Returns a check for the lines above a header, which refuses other formats by name. */
export function foreignFormatCheck(): (text: string) => void {
  const recordTypes = new Set<string>();
  return (text) => {
    checkLine(text);
    const type = LOGGER_RECORD.exec(text)?.[1];
    if (type && recordTypes.add(type).size > 1) {
      const remedy = "Keep the type that has elevations, and its header: grep -E '^(# )?Status,' FILE";
      throw refusal("a log of Android's GnssLogger, with several record types", remedy);
    }
  };
}
