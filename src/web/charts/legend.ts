import { byId, element, svgElement } from "../dom.ts";
import { type Line, lineStyle } from "./figure.ts";

function swatch(style: number): Element {
  const { colour, dash } = lineStyle(style);
  const line = svgElement("path", { d: "M0 4H28", stroke: `var(${colour})`, "stroke-dasharray": dash.join(" ") });
  return svgElement("svg", { class: "swatch", viewBox: "0 0 28 8", "aria-hidden": "true" }, line);
}

export function showLegend(id: string, lines: readonly Pick<Line, "label" | "style">[]): void {
  byId(id).replaceChildren(...lines.map(({ label, style }) => element("li", {}, swatch(style), label)));
}
