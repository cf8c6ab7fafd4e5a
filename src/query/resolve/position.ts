import { ecefToGeodetic } from "../../atmosphere/geodesy.ts";
import { geoidHeight } from "../../atmosphere/geoid.ts";
import { type Degrees, METRES_PER_FOOT, type Metres } from "../../atmosphere/units.ts";
import { DataGap, type ModelListing, type SoundingModel } from "../../models/model.ts";
import { listed, show } from "../../support/wording.ts";
import type { Fields } from "../fields.ts";
import { ECEF, GEODETIC, GROUND_HEIGHT, HEIGHT, LATITUDE, LONGITUDE, type Mask, namesIn } from "../masks.ts";
import { within } from "../unit-hints.ts";
import { heightDetail, showLength } from "./ranges.ts";

/** Less than the polar radius by more than any depth. */
const MIN_RADIUS: Metres = 6_300_000;

export interface Position {
  latitude: Degrees | undefined;
  longitude: Degrees | undefined;
  /** Above sea level; undefined if a fault stands in the way. */
  height: Metres | undefined;
  groundHeight: Metres | undefined;
}

/** A converted length is rounded to the nanometre, so that it equals the same length, or a limit, written another way. */
export function inMetres(fields: Fields, length: number, bit: Mask): Metres {
  const stated = fields.stated & bit;
  if (!stated && fields.units !== "ft") return length;
  return Math.round((stated ? length : length * METRES_PER_FOOT) * 1e9) / 1e9;
}

function fromEcef(fields: Fields, position: Position): void {
  const { x, y, z, given } = fields;
  if (given & GEODETIC) {
    const others = listed(namesIn(given & GEODETIC), "and");
    fields.fault(
      namesIn(given & ECEF)[0],
      `x, y and z replace latitude, longitude and height, but ${others} is given too.`,
    );
  }
  if (fields.heightReference === "msl") {
    fields.fault("heightReference", "heightReference is msl, but x, y and z fix the height themselves. Leave it out.");
  }
  for (const name of ECEF & ~given ? namesIn(ECEF & ~given) : []) {
    fields.fault(name, `${name} is missing: x, y and z go together.`);
  }
  if (x === undefined || y === undefined || z === undefined) return;
  const radius = Math.sqrt(x * x + y * y + z * z);
  if (radius < MIN_RADIUS) {
    const distance = `${show(Math.round(radius))} m from the Earth's centre, far underground`;
    fields.fault("x", `x, y and z are ${distance}. They must be ECEF metres, about 6370000 m from it.`);
    return;
  }
  const geodetic = ecefToGeodetic(x, y, z);
  position.latitude = geodetic.latitude;
  position.longitude = geodetic.longitude;
  position.height = geodetic.height - geoidHeight(geodetic.latitude, geodetic.longitude);
}

function fromGeodetic(fields: Fields, position: Position): void {
  const { given } = fields;
  const { latitude, longitude } = position;
  const ellipsoidal = fields.heightReference === "ellipsoid";
  const missing = ellipsoidal ? (LATITUDE | LONGITUDE) & ~given : 0;
  if (missing !== 0) {
    for (const name of namesIn(missing))
      fields.fault(name, `${name} is missing, and heightReference=ellipsoid needs it.`);
  }
  if (given & HEIGHT && fields.height === undefined) return;
  const height = inMetres(fields, fields.height ?? 0, HEIGHT);
  if (!ellipsoidal) position.height = height;
  else if (latitude !== undefined && longitude !== undefined)
    position.height = height - geoidHeight(latitude, longitude);
}

/** The same meridian, from −180 to 360 as the models take it. */
export function eastOfMinus180(longitude: Degrees): Degrees {
  return longitude < -180 ? longitude + 360 : longitude;
}

function givenPosition({ latitude, longitude }: Fields): Position {
  return { latitude, longitude: longitude && eastOfMinus180(longitude), height: undefined, groundHeight: undefined };
}

/** Where the query is, if it says so. Unlike `resolvePosition`, it adds no fault. */
export function whereabouts(fields: Fields): Pick<Position, "latitude" | "longitude"> {
  const { x, y, z } = fields;
  const isEcef = x !== undefined && y !== undefined && z !== undefined && Math.hypot(x, y, z) >= MIN_RADIUS;
  return isEcef ? ecefToGeodetic(x, y, z) : givenPosition(fields);
}

/** Reduces any way of giving a position to latitude, longitude and height above sea level. */
export function resolvePosition(fields: Fields): Position {
  const position = givenPosition(fields);
  if (fields.given & ECEF) fromEcef(fields, position);
  else fromGeodetic(fields, position);
  return position;
}

/** Puts an observer who gives no height where the sounding was launched, and returns that height. */
export function placeAtLaunch(fields: Fields, sounding: SoundingModel, position: Position): Metres | undefined {
  if (fields.given & (HEIGHT | ECEF)) return undefined;
  const groundHeight = fields.groundHeight && inMetres(fields, fields.groundHeight, GROUND_HEIGHT);
  const launch = sounding.launchHeight({ date: fields.date, groundHeight, latitude: position.latitude });
  position.height = launch instanceof DataGap ? fields.fault(launch.parameter, launch.detail) : launch;
  return position.height;
}

/** Checks the position's height, and that of the ground, against a model's range. */
export function checkHeights(fields: Fields, model: ModelListing, position: Position): Position {
  const { units = "m" } = fields;
  const ecef = fields.given & ECEF;
  const { height } = position;
  if (height !== undefined && !within(height, model.height)) {
    fields.fault(ecef ? "x" : "height", heightDetail(model, ecef ? "x, y and z are" : "height is", height, units));
    position.height = undefined;
  }
  if (fields.groundHeight !== undefined) {
    const ground = inMetres(fields, fields.groundHeight, GROUND_HEIGHT);
    position.groundHeight = ground;
    // With a sounding it is the height of the launch, which may be above the antenna.
    const isAboveObserver = height !== undefined && ground > height && !("launchHeight" in model);
    if (ground < model.height[0] || isAboveObserver) {
      const top = height === undefined ? "the height" : `the height (${showLength(height, units)} above sea level)`;
      const allowed = `from ${showLength(model.height[0], units)} up to ${top}`;
      fields.fault("groundHeight", `groundHeight is ${showLength(ground, units)}, but must be ${allowed}.`);
      position.height = undefined;
    }
  }
  return position;
}
