import { mesh } from "topojson-client";
import land from "world-atlas/land-110m.json" with { type: "json" };

/** Natural Earth's coasts as an SVG path, in degrees east and south. */
export function coastlinePath(): string {
  const { coordinates } = mesh(land as unknown as Parameters<typeof mesh>[0]);
  const commands = coordinates.flatMap((line) =>
    line.map(([longitude, latitude], i) => {
      // A coast that crosses the date line must not be drawn back across the whole map.
      const lifted = i === 0 || Math.abs(longitude - line[i - 1][0]) > 180;
      return `${lifted ? "M" : "L"}${longitude.toFixed(1)} ${(-latitude).toFixed(1)}`;
    }),
  );
  return commands.join("");
}
