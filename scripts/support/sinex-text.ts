// Writes small SINEX_TRO files of invented stations, for tests and fuzzing.
import { type Degrees, type Metres, RADIANS_PER_DEGREE } from "../../src/atmosphere/units.ts";

export interface InventedStation {
  readonly name: string;
  readonly latitude: Degrees;
  readonly longitude: Degrees;
  /** Above the ellipsoid. */
  readonly height: Metres;
  /** The total zenith delay at an instant in Unix milliseconds, or undefined for no line. */
  delayAt(time: number): Metres | undefined;
}

/** WGS 84. */
function ecef({ latitude, longitude, height }: InventedStation): string {
  const [north, east] = [latitude * RADIANS_PER_DEGREE, longitude * RADIANS_PER_DEGREE];
  const eccentricitySquared = 6.69437999014e-3;
  const normal = 6_378_137 / Math.sqrt(1 - eccentricitySquared * Math.sin(north) ** 2);
  const axial = (normal + height) * Math.cos(north);
  const z = (normal * (1 - eccentricitySquared) + height) * Math.sin(north);
  return [axial * Math.cos(east), axial * Math.sin(east), z].map((each) => each.toFixed(3).padStart(12)).join(" ");
}

function epoch(time: number): string {
  const year = new Date(time).getUTCFullYear();
  const seconds = (time - Date.UTC(year, 0, 1)) / 1000;
  return `${year}:${String(1 + Math.floor(seconds / 86_400)).padStart(3, "0")}:${String(seconds % 86_400).padStart(5, "0")}`;
}

/** Version 2.00, in UTC. */
export function sinexText(stations: readonly InventedStation[], times: readonly number[]): string {
  const [first, last] = [epoch(times[0]), epoch(times[times.length - 1])];
  const solution = stations.flatMap(({ name, delayAt }) =>
    times.flatMap((time) => {
      const delay = delayAt(time);
      return delay === undefined ? [] : ` ${name} ${epoch(time)} ${(1000 * delay).toFixed(1)}    1.0`;
    }),
  );
  return [
    `%=TRO 2.00 XYZ ${last} XYZ ${first} ${last} P  MIX`,
    "+TROP/DESCRIPTION",
    " TIME SYSTEM                   UTC",
    " TROPO PARAMETER NAMES         TROTOT STDDEV",
    " TROPO PARAMETER UNITS          1e+03  1e+03",
    "-TROP/DESCRIPTION",
    "+SITE/COORDINATES",
    ...stations.map((station) => ` ${station.name}  A    1 P ${first} ${last} ${ecef(station)}  IGS20   XYZ`),
    "-SITE/COORDINATES",
    "+TROP/SOLUTION",
    "*STATION__ _____EPOCH____ TROTOT STDDEV",
    ...solution,
    "-TROP/SOLUTION",
    "%=ENDTRO\n",
  ].join("\n");
}
