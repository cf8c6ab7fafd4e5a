import type { Degrees } from "../../atmosphere/units.ts";
import { byId } from "../dom.ts";
import { type Inputs, PLACE_MODEL } from "../inputs.ts";
import type { QueryForm } from "./form.ts";

/** The standard measures altitude from the ellipsoid, but Apple's devices give it above sea level. */
const ALTITUDE_REFERENCE = /iPhone|iPad|Macintosh/.test(navigator.userAgent) ? "msl" : "ellipsoid";

/** About a kilometre: finer than any model, and no street address in a shared link. */
function coarse(angle: Degrees): string {
  return String(Number(angle.toFixed(2)));
}

/** Puts a place in the form. A model that was chosen stays; the default gives way to the one that uses the place. */
export function pickPlace(form: QueryForm, latitude: Degrees, longitude: Degrees, more: Inputs = {}): void {
  const { model = PLACE_MODEL } = form.read();
  form.change({ latitude: coarse(latitude), longitude: coarse(longitude), x: "", y: "", z: "", model, ...more });
}

export function offerLocation(form: QueryForm): void {
  const status = byId("locate-status");
  const found = ({ coords: { latitude, longitude, altitude } }: GeolocationPosition): void => {
    if (altitude === null) {
      pickPlace(form, latitude, longitude);
      status.textContent = "Your device gave no altitude: check the height.";
      return;
    }
    const height = `${Math.round(altitude)}${form.read().units ? " m" : ""}`;
    pickPlace(form, latitude, longitude, { height, heightReference: ALTITUDE_REFERENCE });
    const datum = ALTITUDE_REFERENCE === "msl" ? "sea level" : "the ellipsoid";
    status.textContent = `Your device’s altitude is taken as measured from ${datum}.`;
  };
  const failed = (error: GeolocationPositionError): void => {
    const cause = error.code === error.PERMISSION_DENIED ? "The browser withheld your location" : "No location found";
    status.textContent = `${cause}. Type it, or pick it on the map.`;
  };
  byId("locate").addEventListener("click", () => {
    status.textContent = "Locating…";
    navigator.geolocation.getCurrentPosition(found, failed, { enableHighAccuracy: true, timeout: 15_000 });
  });
}

export function offerPlaceModel(form: QueryForm): void {
  byId("steer-button").addEventListener("click", () => {
    form.change({ model: PLACE_MODEL });
    const inputs = form.read();
    form.focus((["latitude", "longitude"] as const).find((name) => !inputs[name] && !inputs.x) ?? "model");
  });
}
