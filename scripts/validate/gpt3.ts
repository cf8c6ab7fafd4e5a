/** GPT3 on its 5° grid (Landskron and Böhm 2018): what `climate` is fitted to, and is compared with. */
import { RADIANS_PER_DAY } from "../../src/atmosphere/latitude-table.ts";
import type { Degrees, Hectopascals, Metres } from "../../src/atmosphere/units.ts";
import {
  askneWetDelay,
  cosTwiceLatitude,
  gravityFactor,
  hydrostaticDelay,
  type Kelvin,
  STANDARD_GRAVITY,
} from "../../src/atmosphere/zenith.ts";
import type { Components } from "../../src/models/model.ts";
import { DataError, parseNumber, readText } from "./table.ts";

export const GPT3_FILE = "gpt3_5.grd";
const ROWS = 36;
const COLUMNS = 72;
const NUMBERS_PER_LINE = 64;
/** m/K, with GPT3's roundings. */
const GAS_OVER_GRAVITY = 8.3143 / 0.028965 / STANDARD_GRAVITY;

export interface Gpt3Node {
  readonly latitude: Degrees;
  readonly longitude: Degrees;
  readonly undulation: Metres;
  /** Above sea level. */
  readonly ground: Metres;
  /** The whole line. */
  readonly numbers: readonly number[];
}

/** The climate at a node's own ground, on one day. */
export interface Gpt3Ground {
  readonly pressure: Hectopascals;
  readonly virtualTemperature: Kelvin;
  readonly vapourPressure: Hectopascals;
  /** The first coefficients of the mapping functions. */
  readonly hydrostaticA: number;
  readonly wetA: number;
  readonly vapourDecrease: number;
  /** Of the water vapour. */
  readonly meanTemperature: Kelvin;
}

export function readGpt3(path: string): Gpt3Node[] {
  const nodes: Gpt3Node[] = [];
  for (const [index, line] of readText(path)
    .split(/\r\n?|\n/)
    .entries()) {
    if (/^\s*(%|$)/.test(line)) continue;
    const where = `${path}, line ${index + 1}`;
    const numbers = line
      .trim()
      .split(/\s+/)
      .map((text, column) => parseNumber(text, `${where}: column ${column + 1}`));
    if (numbers.length !== NUMBERS_PER_LINE)
      throw new DataError(`${where} has ${numbers.length} numbers, not ${NUMBERS_PER_LINE}.`);
    const latitude = 87.5 - 5 * Math.floor(nodes.length / COLUMNS);
    const longitude = 2.5 + 5 * (nodes.length % COLUMNS);
    if (numbers[0] !== latitude || (numbers[1] + 360) % 360 !== longitude) {
      throw new DataError(`${where} should be the node at ${latitude}°, ${longitude}° of the 5° grid.`);
    }
    nodes.push({ latitude, longitude, undulation: numbers[22], ground: numbers[23], numbers });
  }
  if (nodes.length !== ROWS * COLUMNS) throw new DataError(`${path} has ${nodes.length} nodes, not ${ROWS * COLUMNS}.`);
  return nodes;
}

export function gpt3Ground({ numbers }: Gpt3Node, day: number): Gpt3Ground {
  const angle = day * RADIANS_PER_DAY;
  const terms = [1, Math.cos(angle), Math.sin(angle), Math.cos(2 * angle), Math.sin(2 * angle)];
  const series = (first: number): number => terms.reduce((sum, term, i) => sum + term * numbers[first + i], 0);
  const pressure = series(2) / 100;
  const humidity = series(12) / 1000;
  return {
    pressure,
    virtualTemperature: series(7) * (1 + 0.6077 * humidity),
    vapourPressure: (humidity * pressure) / (0.622 + 0.378 * humidity),
    hydrostaticA: series(24) / 1000,
    wetA: series(29) / 1000,
    vapourDecrease: series(34),
    meanTemperature: series(39),
  };
}

export function gpt3WetDelay(air: Pick<Gpt3Ground, "vapourPressure" | "meanTemperature" | "vapourDecrease">): Metres {
  return askneWetDelay(air.vapourPressure, air.meanTemperature, air.vapourDecrease, GAS_OVER_GRAVITY);
}

/** Bilinear, except in the polar caps, where GPT3 takes the nearest node. */
function surroundingNodes(latitude: Degrees, longitude: Degrees): [index: number, weight: number][] {
  const east = (longitude + 360) % 360;
  if (Math.abs(latitude) >= 87.5) return [[(latitude > 0 ? 0 : ROWS - 1) * COLUMNS + Math.floor(east / 5), 1]];
  const down = (87.5 - latitude) / 5;
  const across = (east - 2.5) / 5;
  const [row, column] = [Math.floor(down), Math.floor(across)];
  return [0, 1].flatMap((i) =>
    [0, 1].map((j): [number, number] => [
      (row + i) * COLUMNS + ((column + j + COLUMNS) % COLUMNS),
      (1 - Math.abs(down - row - i)) * (1 - Math.abs(across - column - j)),
    ]),
  );
}

/** Each node is carried to the antenna's height before the nodes are blended. */
export function gpt3Zenith(
  nodes: readonly Gpt3Node[],
  latitude: Degrees,
  longitude: Degrees,
  ellipsoidalHeight: Metres,
  day: number,
): Components {
  const air = { pressure: 0, vapourPressure: 0, meanTemperature: 0, vapourDecrease: 0 };
  for (const [index, weight] of surroundingNodes(latitude, longitude)) {
    const node = nodes[index];
    const ground = gpt3Ground(node, day);
    const rise = ellipsoidalHeight - node.undulation - node.ground;
    const thinning = Math.exp(-rise / (GAS_OVER_GRAVITY * ground.virtualTemperature));
    air.pressure += weight * ground.pressure * thinning;
    air.vapourPressure += weight * ground.vapourPressure * thinning ** (ground.vapourDecrease + 1);
    air.meanTemperature += weight * ground.meanTemperature;
    air.vapourDecrease += weight * ground.vapourDecrease;
  }
  return {
    hydrostatic: hydrostaticDelay(air.pressure, gravityFactor(cosTwiceLatitude(latitude), ellipsoidalHeight)),
    wet: gpt3WetDelay(air),
  };
}
