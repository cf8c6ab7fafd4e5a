import type { Degrees, Metres } from "../../atmosphere/units.ts";
import { ForecastError } from "../../models/forecast/tiles.ts";
import { show } from "../../support/wording.ts";
import { findText, type InputBytes, textAt } from "../input-bytes.ts";
import { endsInsideNumber, linesOf, numbersIn } from "./text.ts";

// TU Wien's gridded VMF3 or VMF1. An epoch is lines of "! Name: value", then a line for each node.

const DATA_TYPES = /^(VMF1|VMF3|V3GR) \(lat lon ah aw zhd zwd\b/;
/** V3GR is VMF3 with four more columns, of gradients. */
const COLUMN_COUNTS: Readonly<Record<number, string>> = { 6: "six", 10: "ten" };
/** A header takes about 400. */
const MAX_HEADER_BYTES = 8192;
/** Finer than any that TU Wien publishes. It bounds the memory that a header can claim. */
const MIN_SPACING: Degrees = 0.5;
/** Coordinates are printed to a tenth of a degree. */
const COORDINATE_TOLERANCE: Degrees = 0.051;
/** Beyond any weather between the Dead Sea and Everest. */
const HYDROSTATIC_RANGE: readonly Metres[] = [0.5, 3];
/** A weather model's humidity can come out a little under zero in the driest air. That much is read as none. */
const WET_RANGE: readonly Metres[] = [-0.005, 1];

/** A grid's nodes, in the order of its lines: from the north, and eastwards in each row. */
export interface VmfNodes {
  readonly latitudes: readonly Degrees[];
  readonly longitudes: readonly Degrees[];
}

export interface VmfGrid extends VmfNodes {
  readonly source: "vmf3" | "vmf1";
  /** Unix milliseconds. */
  readonly time: number;
  /** Zenith delays at the orography's height. */
  readonly hydrostatic: Float64Array;
  readonly wet: Float64Array;
}

export function looksLikeVmfGrid(start: string): boolean {
  return start.trimStart().startsWith("!");
}

function headerValue(header: readonly string[], name: string): string {
  const line = header.find((text) => text.slice(1).trimStart().startsWith(`${name}:`));
  if (line === undefined) throw new ForecastError(`The VMF grid's header has no ${name} line.`);
  return line.slice(line.indexOf(":") + 1).trim();
}

function readSource(types: string): VmfGrid["source"] {
  const kind = DATA_TYPES.exec(types.replace(/\s+/g, " "))?.[1];
  if (!kind) throw new ForecastError(`The grid holds ${show(types)}. Only VMF3, V3GR and VMF1 can be read.`);
  return kind === "VMF1" ? "vmf1" : "vmf3";
}

function readEpoch(epoch: string): number {
  const parts = numbersIn(epoch);
  const [year, month, day, hour, minute, second] = parts;
  const date = new Date(Date.UTC(year, month - 1, day, hour, minute, second));
  // Date.UTC carries 31 April into May, so the parts are read back.
  const calendar = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
  const actual = [...calendar, date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()];
  if (parts.length !== actual.length || year > 9999 || actual.some((part, i) => part !== parts[i])) {
    throw new ForecastError(`The VMF grid's epoch, ${show(epoch)}, is not a date and time.`);
  }
  return date.getTime();
}

function readNodes(range: string): VmfNodes {
  const [first, last, west, , latitudeStep, longitudeStep] = numbersIn(range);
  const north = Math.abs(first);
  const rows = (2 * north) / latitudeStep + 1;
  // VMF1's header lists the meridian of 360°, which its lines leave out.
  const columns = 360 / longitudeStep;
  const regular = [rows, columns].every((count) => Number.isInteger(count) && count > 1);
  const global = last === -first && north <= 90 && north + latitudeStep > 90 && west >= 0 && west < longitudeStep;
  if (!regular || !global || Math.min(latitudeStep, longitudeStep) < MIN_SPACING) {
    throw new ForecastError(`The VMF grid's range, ${show(range)}, is not the whole globe at ${MIN_SPACING}° or more.`);
  }
  return {
    latitudes: Array.from({ length: rows }, (_, row) => north - row * latitudeStep),
    longitudes: Array.from({ length: columns }, (_, column) => west + column * longitudeStep),
  };
}

function within(value: number, [min, max]: readonly number[]): boolean {
  return value >= min && value <= max;
}

/** Where one epoch lies in a file. */
export interface VmfEpoch {
  /** Unix milliseconds. */
  readonly time: number;
  readonly offset: number;
  readonly length: number;
}

/**
 * The epochs of a file, which may be several joined by `cat`. Only their headers are checked.
 * @throws ForecastError if a header is cut short, or has no date.
 */
export function findEpochs(input: InputBytes): VmfEpoch[] {
  const epochs: VmfEpoch[] = [];
  for (let offset = 0; offset < input.size; ) {
    // In Latin-1, so that a character's place is that of its byte. A byte order mark is then three characters.
    const start = textAt(input, offset, MAX_HEADER_BYTES).replace(/^\xef\xbb\xbf/, "   ");
    const header = /^(?:\s*![^\n]*\n)*/.exec(start)?.[0] ?? "";
    if (!/^\s*[^!\s]/.test(start.slice(header.length))) throw endsInHeader();
    // A node's line has no "!", so the next one starts a header, even if the line before it has no end.
    const end = findText(input, "!", offset + header.length) ?? input.size;
    epochs.push({ time: readEpoch(headerValue(linesOf(header), "Epoch")), offset, length: end - offset });
    offset = end;
  }
  return epochs;
}

function endsInHeader(): ForecastError {
  return new ForecastError("The VMF grid is cut short: it ends before its first node.");
}

/** @throws ForecastError unless the text is a whole, global grid with a possible delay at every node. */
export function readVmfGrid(text: string): VmfGrid {
  if (!looksLikeVmfGrid(text)) throw new ForecastError("This is not a VMF grid: it has no header.");
  const lines = linesOf(text);
  const headerLength = lines.findIndex((line) => line !== "" && !line.startsWith("!"));
  if (headerLength < 0) throw endsInHeader();
  const header = lines.splice(0, headerLength);
  const source = readSource(headerValue(header, "Data_types"));
  const time = readEpoch(headerValue(header, "Epoch"));
  const scale = headerValue(header, "Scale_factor");
  if (numbersIn(scale)[0] !== 1) throw new ForecastError(`The VMF grid's scale factor is ${show(scale)}, not 1.`);
  const { latitudes, longitudes } = readNodes(headerValue(header, "Range/resolution"));

  const count = latitudes.length * longitudes.length;
  if (lines.length !== count) {
    const fault = lines.length < count ? "is cut short" : "is too long";
    throw new ForecastError(`The VMF grid ${fault}: it has ${lines.length} lines for its ${count} nodes.`);
  }
  if (endsInsideNumber(text, lines))
    throw new ForecastError("The VMF grid is cut short: it ends inside its last line.");
  const hydrostatic = new Float64Array(count);
  const wet = new Float64Array(count);
  const damaged = (node: number, what: string) =>
    new ForecastError(`The VMF grid is damaged: line ${headerLength + node + 1} ${what}.`);
  const columns = numbersIn(lines[0]).length === 10 ? 10 : 6;
  for (let node = 0; node < count; node++) {
    const numbers = numbersIn(lines[node]);
    if (numbers.length !== columns || numbers.some(Number.isNaN)) {
      throw damaged(node, `is not ${COLUMN_COUNTS[columns]} numbers`);
    }
    const [latitude, longitude, , , zhd, zwd] = numbers;
    const place = [latitudes[Math.floor(node / longitudes.length)], longitudes[node % longitudes.length]];
    if (Math.max(Math.abs(latitude - place[0]), Math.abs(longitude - place[1])) > COORDINATE_TOLERANCE) {
      throw damaged(node, `should be the node at ${place.join(", ")}`);
    }
    if (!within(zhd, HYDROSTATIC_RANGE) || !within(zwd, WET_RANGE)) {
      throw damaged(node, `has impossible delays, ${show(zhd)} and ${show(zwd)} m`);
    }
    hydrostatic[node] = zhd;
    wet[node] = Math.max(zwd, 0);
  }
  return { source, time, latitudes, longitudes, hydrostatic, wet };
}
