import type { Warning } from "../../models/model.ts";
import { DEFAULT_MODEL, findModel } from "../../models/registry.ts";
import type { Fault } from "../../query/errors.ts";
import type { Fields } from "../../query/fields.ts";
import { namesOf, type Parameter } from "../../query/parameters.ts";
import { UNITS } from "../../query/quantities.ts";
import type { Units } from "../../query/query.ts";
import { readObject } from "../../query/text/read.ts";
import { byId, element } from "../dom.ts";
import { type Inputs, LENGTHS } from "../inputs.ts";
import { Field } from "./field.ts";
import { FORM_ORDER, layoutOf } from "./layout.ts";

function unitOf(parameter: Parameter, fields: Fields): string {
  if (parameter.kind !== "number" || fields.statesUnit(parameter.name)) return "";
  if (parameter.inQueryUnits) return fields.units ?? "m";
  return parameter.quantity === "angle" ? "°" : UNITS[parameter.quantity][0].symbol;
}

/** The query's fields, and the one place where the page keeps what was typed. */
export class QueryForm {
  private readonly fields = new Map<string, Field>();
  private readonly onChange: () => void;
  /** What a bare length meant before the latest change. */
  private units: Units;

  constructor(inputs: Inputs, onChange: () => void) {
    this.onChange = onChange;
    for (const parameter of FORM_ORDER) {
      const field = new Field(parameter);
      this.fields.set(parameter.name, field);
      byId(`row-${layoutOf(parameter).row}`).append(field.box);
      field.control.addEventListener("input", () => this.edited(field));
    }
    // After all the boxes, so that a message has the width of its row.
    for (const [name, { box, control }] of this.fields) {
      box.parentElement?.append(element("div", { id: `${name}-messages`, class: "messages" }));
      control.setAttribute("aria-describedby", `${name}-messages`);
    }
    byId("query").addEventListener("submit", (event) => event.preventDefault());
    this.fill(inputs);
    this.units = readObject(inputs).units ?? "m";
  }

  read(): Inputs {
    const filled = [...this.fields].filter(([, field]) => field.text !== "");
    return Object.fromEntries(filled.map(([name, field]) => [name, field.text]));
  }

  /** Changes the fields that `inputs` names, as if they had been typed. */
  change(inputs: Inputs): void {
    this.fill(inputs);
    this.onChange();
  }

  focus(name: string): void {
    const field = this.field(name);
    field.reveal();
    field.control.focus();
  }

  /** Brings the units and the model's description up to date. */
  describe(fields: Fields): void {
    for (const field of this.fields.values()) field.showUnit(unitOf(field.parameter, fields));
    const model = findModel(this.field("model").text || DEFAULT_MODEL.name);
    // A choice between models has the limits of whichever answers.
    const limit = model && !("candidates" in model) ? ` Elevations from ${model.elevation[0]}°.` : "";
    byId("model-about").textContent = model ? `${model.title}.${limit}` : "";
  }

  showFaults(faults: readonly Fault[]): void {
    for (const { control } of this.fields.values()) control.removeAttribute("aria-invalid");
    for (const { parameter } of faults) this.field(parameter).control.setAttribute("aria-invalid", "true");
    this.replaceMessages("fault", faults);
  }

  showWarnings(warnings: readonly Warning[]): void {
    this.replaceMessages("warning", warnings);
  }

  private replaceMessages(kind: "fault" | "warning", messages: readonly (Fault | Warning)[]): void {
    for (const old of byId("query").querySelectorAll(`.messages .${kind}`)) old.remove();
    for (const { parameter = "model", detail } of messages) {
      const field = this.field(parameter);
      byId(`${field.parameter.name}-messages`).append(element("p", { class: kind }, detail));
      field.reveal();
    }
  }

  /** What concerns no one field goes to the model's. */
  private field(name: string): Field {
    return this.fields.get(name) ?? this.field("model");
  }

  private fill(inputs: Inputs): void {
    for (const [name, text = ""] of Object.entries(inputs)) {
      const field = this.field(name);
      field.text = text;
      if (field.text !== "") field.reveal();
    }
  }

  private edited({ parameter, text }: Field): void {
    if (parameter.group === "time" && text !== "") {
      for (const other of namesOf("time")) if (other !== parameter.name) this.field(other).text = "";
    }
    if (parameter.name === "units") this.pinLengths();
    this.onChange();
  }

  /** Writes the old unit after each bare length. Converting would round it, perhaps past a model's limit. */
  private pinLengths(): void {
    const fields = readObject(this.read());
    for (const name of LENGTHS) {
      const length = fields.get(name);
      if (length && !fields.statesUnit(name)) this.field(name).text = `${length} ${this.units}`;
    }
    this.units = fields.units ?? "m";
  }
}
