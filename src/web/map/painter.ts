// Runs as a Web Worker, so that the page stays responsive while a month is computed.
import { coastlinePath } from "./coastline.ts";
import type { Extreme, Painting } from "./messages.ts";
import { BAND_COLOURS, bandOf } from "./scale.ts";
import { zenithDelay } from "./zenith.ts";

/** In degrees: a third of the spacing of the model's own mesh. */
const STEP = 2;
const COLUMNS = 360 / STEP + 1;
const ROWS = 180 / STEP + 1;
const PIXELS_PER_STEP = 10;
const COASTLINE = coastlinePath();

function sample(month: number): Extreme[] {
  return Array.from({ length: ROWS * COLUMNS }, (_, i) => {
    const latitude = 90 - STEP * Math.floor(i / COLUMNS);
    const longitude = STEP * (i % COLUMNS) - 180;
    return { latitude, longitude, delay: zenithDelay(latitude, longitude, month) };
  });
}

/** Interpolates first and colours second, which gives smooth contours. */
function paint(delays: Float64Array): ImageData {
  const image = new ImageData((COLUMNS - 1) * PIXELS_PER_STEP, (ROWS - 1) * PIXELS_PER_STEP);
  const { width, height, data } = image;
  for (let y = 0, at = 0; y < height; y++) {
    const row = Math.floor(y / PIXELS_PER_STEP);
    const down = (y + 0.5) / PIXELS_PER_STEP - row;
    for (let x = 0; x < width; x++) {
      const column = Math.floor(x / PIXELS_PER_STEP);
      const across = (x + 0.5) / PIXELS_PER_STEP - column;
      const i = row * COLUMNS + column;
      const north = delays[i] + across * (delays[i + 1] - delays[i]);
      const south = delays[i + COLUMNS] + across * (delays[i + COLUMNS + 1] - delays[i + COLUMNS]);
      const colour = BAND_COLOURS[bandOf(north + down * (south - north))];
      data[at++] = colour[0];
      data[at++] = colour[1];
      data[at++] = colour[2];
      data[at++] = 255;
    }
  }
  return image;
}

addEventListener("message", ({ data: month }: MessageEvent<number>) => {
  const points = sample(month);
  const painting: Painting = {
    month,
    image: paint(Float64Array.from(points, (point) => point.delay)),
    least: points.reduce((best, point) => (point.delay < best.delay ? point : best)),
    most: points.reduce((best, point) => (point.delay > best.delay ? point : best)),
    coastline: COASTLINE,
  };
  postMessage(painting, { transfer: [painting.image.data.buffer] });
});
