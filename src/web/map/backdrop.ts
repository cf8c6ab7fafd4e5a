import { inUnits } from "../../query/quantities.ts";
import type { Units } from "../../query/query.ts";
import { byId, element, setAttributes, whenNear } from "../dom.ts";
import { fixed, MONTHS, placeName } from "../text.ts";
import type { Extreme, Painting } from "./messages.ts";
import { BAND_COLOURS, bandFloor } from "./scale.ts";

/** The hashed address of painter.ts, which the build fills in. */
declare const PAINTER_URL: string;

function showScale(units: Units): void {
  const bands = BAND_COLOURS.map((colour, band) => {
    const floor = band === 0 ? "" : fixed(inUnits(bandFloor(band), units), 2);
    const swatch = element("div", {}, element("span", {}, floor));
    swatch.style.borderColor = `rgb(${colour.join(" ")})`;
    return swatch;
  });
  byId("map-scale").replaceChildren(...bands);
  byId("map-units").textContent = units;
}

/** The map's colours, coasts and scale. Its thread and data are fetched only when the map comes near. */
export class Backdrop {
  private painter: Worker | undefined;
  private busy = false;
  private broken = false;
  private painting: Painting | undefined;
  private month = 1;
  private units: Units = "m";

  constructor() {
    whenNear(byId("map"), () => {
      this.painter = new Worker(PAINTER_URL, { type: "module" });
      this.painter.addEventListener("message", ({ data }: MessageEvent<Painting>) => this.receive(data));
      this.painter.addEventListener("error", () => {
        this.broken = true;
        this.refresh();
      });
      this.refresh();
    });
  }

  show(month: number, units: Units): void {
    this.month = month;
    this.units = units;
    showScale(units);
    this.refresh();
  }

  private receive(painting: Painting): void {
    const canvas = byId<HTMLCanvasElement>("map-colours");
    setAttributes(canvas, { width: painting.image.width, height: painting.image.height });
    canvas.getContext("2d")?.putImageData(painting.image, 0, 0);
    if (!this.painting) setAttributes(byId("map-coast"), { d: painting.coastline });
    this.painting = painting;
    this.busy = false;
    this.refresh();
  }

  /** One month is asked for at a time, so a dragged slider skips months and builds no queue. */
  private refresh(): void {
    const { painting, painter, month } = this;
    const current = painting?.month === month;
    byId("map").setAttribute("aria-busy", String(!current && !this.broken));
    let summary = `Computing ${MONTHS[month - 1]}…`;
    if (this.broken) summary = "The map could not be loaded. Reload the page to try again.";
    else if (current) {
      summary = `${MONTHS[month - 1]} runs from ${this.describe(painting.least)} to ${this.describe(painting.most)}.`;
    } else if (painter && !this.busy) {
      this.busy = true;
      painter.postMessage(month);
    }
    byId("map-summary").textContent = summary;
  }

  private describe({ delay, latitude, longitude }: Extreme): string {
    return `${fixed(inUnits(delay, this.units), 2)} ${this.units} (${placeName(latitude, longitude)})`;
  }
}
