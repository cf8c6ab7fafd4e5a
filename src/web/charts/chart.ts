import type uPlot from "uplot";
import { byId, DARK_THEME, element } from "../dom.ts";
import { clockText, dayText, instantText, lengthText, NO_VALUE, short } from "../text.ts";
import type { Figure, Line } from "./figure.ts";
import { plotFigure, titleOf } from "./plot.ts";

const EMPTY = "Nothing to draw while the form has an error.";

function valueAt({ values, sigma }: Line, index: number): string {
  const [value, spread] = [values[index], sigma?.[index]];
  if (value === null) return NO_VALUE;
  return lengthText(value) + (spread == null ? "" : ` ± ${lengthText(spread)}`);
}

function pointText({ x, across, up, lines, timed }: Figure, index: number): string {
  const values = lines.map((line) => `${line.label}\u00a0${valueAt(line, index)}`).join(", ");
  const at = timed ? instantText(x[index]) : `${short(x[index])}${across.unit === "°" ? "" : " "}${across.unit}`;
  return `At ${at}: ${values} ${up.unit}.`;
}

function tableOf(figure: Figure): HTMLElement {
  const { x, listed, lines, timed } = figure;
  const headings = [titleOf(figure.across), ...lines.map((line) => line.label)];
  const rows = listed
    .filter((value) => x.includes(value))
    .map((value) => {
      const cells = lines.map((line) => element("td", {}, valueAt(line, x.indexOf(value))));
      const heading = timed ? `${dayText(value)} ${clockText(value)}` : short(value);
      return element("tr", {}, element("th", { scope: "row" }, heading), ...cells);
    });
  return element(
    "table",
    {},
    element("caption", {}, titleOf(figure.up)),
    element("thead", {}, element("tr", {}, ...headings.map((text) => element("th", { scope: "col" }, text)))),
    element("tbody", {}, ...rows),
  );
}

/** A plot with its note, and the same numbers as a table for those who cannot see it or want the digits. */
export class Chart {
  private readonly host = element("div", { class: "plot", role: "img" });
  private readonly note = element("p", { class: "note" });
  private readonly table: HTMLElement;
  private figure: Figure | undefined;
  private whyEmpty = EMPTY;
  private plot: uPlot | undefined;

  constructor(id: string) {
    const root = byId(id);
    const label = `${root.textContent?.trim()}, as a table`;
    this.table = element("div", { class: "scroller", tabindex: "0", role: "group", "aria-label": label });
    root.append(this.host, this.note, element("details", {}, element("summary", {}, "As a table"), this.table));
    new ResizeObserver(() => this.plot && this.plot.width !== this.host.clientWidth && this.draw()).observe(this.host);
    DARK_THEME.addEventListener("change", () => this.draw());
  }

  /** Never throws: a chart that fails says so, and the rest of the page goes on. */
  show(compute: () => Figure | undefined, whyEmpty = EMPTY): void {
    try {
      this.fill(compute(), whyEmpty);
    } catch (error) {
      reportError(error);
      this.fill(undefined, "This chart could not be drawn.");
    }
  }

  private fill(figure: Figure | undefined, whyEmpty: string): void {
    this.whyEmpty = whyEmpty;
    this.figure = figure;
    const summary =
      figure &&
      `${titleOf(figure.up)} against ${titleOf(figure.across)}. ${pointText(figure, 0)} ${pointText(figure, figure.x.length - 1)}`;
    this.host.setAttribute("aria-label", summary ?? whyEmpty);
    this.table.replaceChildren(figure ? tableOf(figure) : whyEmpty);
    this.draw();
  }

  private draw(): void {
    const { figure, host, note } = this;
    this.plot?.destroy();
    this.plot = undefined;
    note.textContent = figure?.note ?? this.whyEmpty;
    this.plot =
      figure &&
      plotFigure(host, figure, (index) => {
        note.textContent = index === undefined ? figure.note : pointText(figure, index);
      });
  }
}
