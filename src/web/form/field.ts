import { Fields } from "../../query/fields.ts";
import type { Parameter } from "../../query/parameters.ts";
import { readValue } from "../../query/text/read.ts";
import { element, textInput } from "../dom.ts";
import { MONTHS } from "../text.ts";
import { CHOICE_LABELS, type FieldLayout, layoutOf } from "./layout.ts";

/** The choice that the service assumes, which the request can therefore leave out. */
function assumedChoice(parameter: Parameter): string | undefined {
  return parameter.kind === "choice" ? parameter.default : undefined;
}

/** Undefined for a parameter that is typed. */
function optionsFor(parameter: Parameter, blank = "any"): HTMLOptionElement[] | undefined {
  const assumed = assumedChoice(parameter);
  const unset = assumed ? [] : [new Option(blank, "")];
  switch (parameter.kind) {
    case "choice": {
      const optionOf = (choice: string) =>
        new Option(CHOICE_LABELS[choice] ?? choice, choice === assumed ? "" : choice);
      return [...unset, ...parameter.choices.map(optionOf)];
    }
    case "month":
      return [...unset, ...MONTHS.map((month, i) => new Option(month.slice(0, 3), String(i + 1)))];
    case "number":
    case "date":
      return undefined;
  }
}

/** One parameter's label and control. */
export class Field {
  readonly parameter: Parameter;
  readonly control: HTMLInputElement | HTMLSelectElement;
  readonly box: HTMLElement;
  private readonly unit = element("span", { class: "unit" });

  constructor(
    parameter: Parameter,
    id: string = parameter.name,
    { label, blank }: Omit<FieldLayout, "row"> = layoutOf(parameter),
  ) {
    const { name, description } = parameter;
    const shared = { id, name, title: description };
    const options = optionsFor(parameter, blank);
    this.parameter = parameter;
    // Text, not type="number": the service also reads 33.9S, 3000ft and a decimal comma.
    this.control = options ? element("select", shared, ...options) : textInput({ ...shared, placeholder: blank ?? "" });
    this.box = element("div", { class: "field" }, element("label", { for: id }, label, " ", this.unit), this.control);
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
