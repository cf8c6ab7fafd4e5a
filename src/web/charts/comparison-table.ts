import { STANDALONE_MODELS } from "../../models/registry.ts";
import { byId, element } from "../dom.ts";
import { lengthText, NO_VALUE, short, signed } from "../text.ts";
import type { Comparison, Standing } from "./comparison.ts";
import { showLegend } from "./legend.ts";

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
    : "No values to compare";
  const models = comparison?.models ?? STANDALONE_MODELS;
  const rows = models.map(({ name, title }, i) => {
    const standing = comparison?.standings[i] ?? NO_VALUE;
    const remark = typeof standing !== "string" && standing.withoutWeather ? "without your weather" : "";
    return element(
      "tr",
      name === comparison?.chosen ? { class: "chosen" } : {},
      element("th", { scope: "row" }, name, element("small", {}, remark)),
      element("td", { class: "about" }, title),
      ...cells(standing, name === comparison?.chosen),
    );
  });
  showLegend(
    "models-legend",
    models.map(({ name }, style) => ({ label: name, style })),
  );
  byId("models-rows").replaceChildren(...rows);
}
