import { dayOfYear, localMonth } from "../../atmosphere/calendar.ts";
import type { Degrees } from "../../atmosphere/units.ts";
import type { Fields } from "../../query/fields.ts";
import { inUnits } from "../../query/quantities.ts";
import type { Checked } from "../check.ts";
import { byId } from "../dom.ts";
import { lengthText, MONTHS, placeName } from "../text.ts";
import { Backdrop } from "./backdrop.ts";
import { zenithDelay } from "./zenith.ts";

type Pick = (latitude: Degrees, longitude: Degrees) => void;

/** North and east. */
const ARROWS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowUp: [1, 0],
  ArrowDown: [-1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};
const JULY = 7;

function clamp(value: number, limit: number): number {
  return Math.min(Math.max(value, -limit), limit);
}

function wrap(longitude: Degrees): Degrees {
  return ((longitude + 540) % 360) - 180;
}

/** The calendar month that the form's time falls in. */
function monthOf(fields: Fields, latitude: Degrees): number {
  const day = fields.season && dayOfYear(fields, latitude);
  return (day ? localMonth({ date: Date.UTC(1970, 0, day) }, 0) : localMonth(fields, 0)) ?? JULY;
}

/** The map's controls: the month, and picking a place by pointer or keyboard. */
export class WorldMap {
  /** Until the slider is moved, the map follows the form's time of year. */
  month: number | undefined;
  private readonly backdrop = new Backdrop();
  private readonly surface = byId("map");
  private readonly slider = byId<HTMLInputElement>("map-month");
  private readonly pick: Pick;
  private latitude: Degrees = 0;
  private longitude: Degrees = 0;

  constructor(month: number | undefined, onMonth: () => void, pick: Pick) {
    this.month = month;
    this.pick = pick;
    this.slider.addEventListener("input", () => {
      this.month = this.slider.valueAsNumber;
      onMonth();
    });
    this.surface.addEventListener("click", (event) => this.clicked(event));
    this.surface.addEventListener("keydown", (event) => this.pressed(event));
  }

  show({ fields, receiver }: Checked): void {
    const { latitude, longitude } = receiver?.query ?? fields;
    const { units = "m" } = fields;
    this.latitude = latitude ?? 0;
    this.longitude = wrap(longitude ?? 0);
    const month = this.month ?? monthOf(fields, this.latitude);
    this.slider.value = String(month);
    this.slider.setAttribute("aria-valuetext", MONTHS[month - 1]);
    byId("map-month-name").textContent = MONTHS[month - 1];
    this.backdrop.show(month, units);

    const pin = byId("map-pin");
    const placed = latitude !== undefined && longitude !== undefined;
    pin.hidden = !placed;
    pin.style.translate = `${(this.longitude + 180) / 3.6}cqw ${(90 - this.latitude) / 3.6}cqw`;
    byId("map-reading").textContent = placed
      ? `${placeName(latitude, longitude)}: ${lengthText(inUnits(zenithDelay(latitude, longitude, month), units))} ${units}`
      : "No place picked yet";
  }

  private clicked({ clientX, clientY }: MouseEvent): void {
    const { left, top, width, height } = this.surface.getBoundingClientRect();
    // A pixel is about a third of a degree, so a tenth loses nothing.
    const tenths = (angle: Degrees): Degrees => Math.round(10 * angle) / 10;
    this.pick(
      tenths(clamp(90 - (180 * (clientY - top)) / height, 90)),
      tenths(clamp((360 * (clientX - left)) / width - 180, 180)),
    );
  }

  private pressed(event: KeyboardEvent): void {
    const arrow = ARROWS[event.key];
    if (!arrow || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const step = event.shiftKey ? 10 : 1;
    this.pick(clamp(this.latitude + step * arrow[0], 90), wrap(this.longitude + step * arrow[1]));
  }
}
