import { Fields } from "../../query/fields.ts";
import type { Parameter } from "../../query/parameters.ts";
import { readValue } from "../../query/text/read.ts";
import { element } from "../dom.ts";
import { MONTHS } from "../text.ts";
import { CHOICE_LABELS, layoutOf } from "./layout.ts";

/** The choice that the service assumes, which the request can therefore leave out. */
function assumedChoice(parameter: Parameter): string | undefined {
  return parameter.kind === "choice" ? parameter.default : undefined;
}

function optionsFor(parameter: Parameter): HTMLOptionElement[] {
  const { blank = "any" } = layoutOf(parameter);
  const assumed = assumedChoice(parameter);
  const options =
    parameter.kind === "choice"
      ? parameter.choices.map((choice) => new Option(CHOICE_LABELS[choice] ?? choice, choice === assumed ? "" : choice))
      : MONTHS.map((month, i) => new Option(month.slice(0, 3), String(i + 1)));
  return assumed ? options : [new Option(blank, ""), ...options];
}

/** One parameter's label, control and messages. */
export class Field {
  readonly parameter: Parameter;
  readonly control: HTMLInputElement | HTMLSelectElement;
  readonly box: HTMLElement;
  readonly messages: HTMLElement;
  private readonly unit = element("span", { class: "unit" });

  constructor(parameter: Parameter) {
    const { name, kind, description } = parameter;
    const { label, blank = "" } = layoutOf(parameter);
    const shared = { id: name, name, title: description, "aria-describedby": `${name}-messages` };
    this.parameter = parameter;
    // Text, not type="number": the service also reads 33.9S, 3000ft and a decimal comma.
    this.control =
      kind === "choice" || kind === "month"
        ? element("select", shared, ...optionsFor(parameter))
        : element("input", { ...shared, type: "text", placeholder: blank, spellcheck: "false", autocapitalize: "off" });
    this.messages = element("div", { id: `${name}-messages`, class: "messages" });
    this.box = element("div", { class: "field" }, element("label", { for: name }, label, " ", this.unit), this.control);
  }

  get text(): string {
    return this.control.value.trim();
  }

  set text(text: string) {
    const { control, parameter } = this;
    if (control instanceof HTMLInputElement) {
      control.value = text;
      return;
    }
    const fields = new Fields();
    readValue(fields, parameter, text);
    const choice = String(fields.get(parameter.name) ?? text.trim());
    // A link's bad choice gets an option of its own, so that it is refused and not silently replaced.
    if (fields.faults.length > 0) control.add(new Option(choice, choice));
    control.value = choice === assumedChoice(parameter) ? "" : choice;
  }

  showUnit(symbol: string): void {
    this.unit.textContent = symbol;
  }

  /** Opens the folded group that the field is in, if it is in one. */
  reveal(): void {
    this.box.closest("details")?.setAttribute("open", "");
  }
}
