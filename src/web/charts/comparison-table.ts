import { STANDALONE_MODELS } from "../../models/registry.ts";
import { byId, element, svgElement } from "../dom.ts";
import { lengthText, NO_VALUE, short, signed } from "../text.ts";
import type { Comparison, Standing } from "./comparison.ts";
import { lineStyle } from "./figure.ts";

function swatch(style: number): Element {
  const { colour, dash } = lineStyle(style);
  const line = svgElement("path", { d: "M0 4H28", stroke: `var(${colour})`, "stroke-dasharray": dash.join(" ") });
  return svgElement("svg", { class: "swatch", viewBox: "0 0 28 8", "aria-hidden": "true" }, line);
}

function cells(standing: Standing, chosen: boolean): HTMLElement[] {
  if (typeof standing === "string") return [element("td", { colspan: "3", class: "absent" }, standing)];
  const difference = chosen ? "chosen" : signed(standing.difference);
  return [lengthText(standing.rangeError), lengthText(standing.sigma), difference].map((text) =>
    element("td", {}, text),
  );
}

/** The comparison's legend, and its values at the form's elevation. */
export function showComparisonTable(comparison: Comparison | undefined): void {
  byId("models-caption").textContent = comparison
    ? `At ${short(comparison.elevation)}° geometric elevation, in ${comparison.units === "ft" ? "feet" : "metres"}`
    : "No values while the form has an error";
  const rows = STANDALONE_MODELS.map(({ name, title }, i) =>
    element(
      "tr",
      name === comparison?.chosen ? { class: "chosen" } : {},
      element("th", { scope: "row" }, name),
      element("td", { class: "about" }, title),
      ...cells(comparison?.standings[i] ?? NO_VALUE, name === comparison?.chosen),
    ),
  );
  byId("models-legend").replaceChildren(...STANDALONE_MODELS.map(({ name }, i) => element("li", {}, swatch(i), name)));
  byId("models-rows").replaceChildren(...rows);
}
