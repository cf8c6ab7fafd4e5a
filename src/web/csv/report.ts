import type { Option } from "../../formats/reading/syntax.ts";
import { describeFaults } from "../../query/errors.ts";
import { listed } from "../../support/wording.ts";
import { element } from "../dom.ts";
import { counted, short } from "../text.ts";
import type { Corrected, Report, Sentence } from "./messages.ts";
import type { Action } from "./settings-form.ts";

type ActionFor = (option: Option) => Action;

/** The preview has these first, so that they are in sight however wide the file is. */
const LEADING_COLUMNS = ["rangeError", "sigma", "model"];

function buttonFor(actions: readonly Action[]): HTMLElement {
  const button = element("button", { type: "button" }, actions.map(({ label }) => label).join(", "));
  button.addEventListener("click", () => {
    for (const action of actions) action.run();
  });
  return button;
}

/** The reader says "Give OPTION if …". Here the option is a button, and is chosen. */
function nodesOf(sentence: Sentence, actionFor: ActionFor): (string | Node)[] {
  return sentence.map((part) => {
    if (typeof part !== "string") return buttonFor(part.map(actionFor));
    return part.replace(/\bGive $/, "Choose ").replace(/\bgive $/, "choose ");
  });
}

function section(id: string, title: string, children: readonly HTMLElement[]): HTMLElement[] {
  return children.length > 0 ? [element("div", { id }, element("h4", {}, title), ...children)] : [];
}

function previewOf([headers, ...rows]: Corrected["preview"]): HTMLElement {
  const leading = LEADING_COLUMNS.map((name) => headers.lastIndexOf(name));
  const order = [...new Set([...leading, ...headers.keys()])];
  const rowOf = (cells: readonly string[], tag: "th" | "td"): HTMLElement =>
    element("tr", {}, ...order.map((index) => element(tag, {}, cells[index] ?? "")));
  const body = element("tbody", {}, ...rows.map((cells) => rowOf(cells, "td")));
  const table = element("table", {}, element("thead", {}, rowOf(headers, "th")), body);
  return element("div", { class: "scroller", tabindex: "0", role: "group", "aria-label": "The first rows" }, table);
}

function resultsOf({ warnings, failures, failed, preview }: Corrected): HTMLElement[] {
  const warned = [...warnings].map(([code, { count, place, detail }]) =>
    element(
      "p",
      { class: "warning" },
      element("strong", {}, `${code} on ${counted(count, "row")}`),
      `, first at ${place}: ${detail}`,
    ),
  );
  const reasons = failures.map(({ place, errors }) => `At ${place}: ${describeFaults(errors)}`);
  if (failed > failures.length)
    reasons.push(`The error column has the reasons of ${short(failed - failures.length)} more.`);
  const faults = reasons.map((reason) => element("p", { class: "fault" }, reason));
  return [
    ...section("csv-failures", "Rows that failed", faults),
    ...section("csv-warnings", "Warnings", warned),
    ...section("csv-preview", "The first rows", [previewOf(preview)]),
  ];
}

/** One sentence on how the file fared. */
export function statusOf({ corrected, concerns }: Report): string {
  if (!corrected) return "It was not corrected.";
  const { rows, failed, models } = corrected;
  const counts = [...models].map(([model, count]) => `${short(count)} by ${model}`);
  const answered = counts.length > 0 ? `: ${listed(counts, "and")}` : "";
  const check = concerns.length > 0 ? " Check the reading before you save." : "";
  return `${short(rows - failed)} of ${counted(rows, "row")} corrected${answered}.${check}`;
}

/** What stands between the status and the button that saves the file. */
export function reportOf({ refusal, concerns, reading, corrected }: Report, actionFor: ActionFor): HTMLElement[] {
  const paragraphs = (sentences: readonly Sentence[], kind: string): HTMLElement[] =>
    sentences.map((sentence) => element("p", { class: kind }, ...nodesOf(sentence, actionFor)));
  const items = reading.map((sentence) => element("li", {}, ...nodesOf(sentence, actionFor)));
  return [
    ...section("csv-refusal", "What must be settled first", paragraphs(refusal, "fault")),
    ...section("csv-concerns", "To check", paragraphs(concerns, "warning")),
    ...section("csv-reading", "How it was read", items.length > 0 ? [element("ul", {}, ...items)] : []),
    ...(corrected ? resultsOf(corrected) : []),
  ];
}
