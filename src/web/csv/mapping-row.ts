import { locate, mappingText } from "../../formats/csv/header/mappings.ts";
import type { Parameter } from "../../query/parameters.ts";
import { element, textInput } from "../dom.ts";
import { Field } from "../form/field.ts";
import { labelOf } from "../form/layout.ts";

// The values of a column's <select>, beside the columns' indexes.
const AUTOMATIC = "";
const NONE = "none";

/** In advice, where the reader has no column to propose. A column headed "Name" must not be taken for it. */
const ANY_COLUMN = "NAME";
/** In advice about a local time. The reader refuses it until the user has typed the offset over it. */
const UNKNOWN_OFFSET = "+H";

/** What may be stated about a column's values, and an example. */
function statedHint({ kind }: Parameter): readonly [label: string, example: string] | undefined {
  switch (kind) {
    case "number":
      return ["Unit", "Only if the header does not say it, as in ft, rad or Pa"];
    case "date":
      return ["Zone", "A zone or a time scale that the file does not state, as in UTC+2 or GPS"];
    case "choice":
    case "month":
      return undefined;
  }
}

function labelled(id: string, label: string, kind: string, control: HTMLElement): HTMLElement {
  return element("div", { class: `field ${kind}` }, element("label", { for: id }, label), control);
}

/** The choices for one parameter: its column, that column's unit, and a value for the rows that have none. */
export class MappingRow {
  readonly parameter: Parameter;
  readonly box: HTMLElement;
  readonly value: Field;
  /** The first is the column. A date may go on in others, such as a week and its seconds. */
  private readonly selects: HTMLSelectElement[];
  private readonly stated: HTMLInputElement;
  private headers: readonly string[] = [];
  /** The columns that the reader found by their headers. Undefined while that is not known. */
  private found: readonly number[] | undefined;
  /** Undefined leaves the choice to the reader. */
  private chosen: readonly number[] | undefined;

  constructor(parameter: Parameter) {
    const { name, role } = parameter;
    const hint = statedHint(parameter);
    this.parameter = parameter;
    this.selects = [element("select", { id: `csv-column-${name}` })];
    this.stated = textInput({ id: `csv-unit-${name}`, title: hint?.[1] ?? "" });
    // An option is one choice for the whole file, and stands above the rows.
    const isOption = role === "option";
    this.value = new Field(parameter, `csv-${name}`, isOption ? undefined : { label: "Default", blank: "none" });
    const columns = labelled(this.selects[0].id, "Column", "columns", this.selects[0]);
    const row = element("div", { class: "row" }, columns);
    if (hint) row.append(labelled(this.stated.id, hint[0], "stated", this.stated));
    if (!isOption) row.append(this.value.box);
    this.box = element("fieldset", { class: "mapping" }, element("legend", {}, labelOf(parameter)), row);
    columns.addEventListener("input", () => this.columnsChanged());
  }

  /** As the reader takes it, such as `alt[ft]`. Undefined if the user has said nothing about the column. */
  get mapping(): string | undefined {
    const stated = this.stated.value.replace(/[[\]]/g, "").trim();
    const indexes = this.chosen ?? (stated && this.found?.length ? this.found : undefined);
    if (!indexes) return undefined;
    return mappingText(indexes, this.headers, stated && indexes.length > 0 ? `[${stated}]` : "");
  }

  get isInUse(): boolean {
    return (
      this.chosen !== undefined ||
      Boolean(this.found?.length) ||
      (this.parameter.role !== "option" && this.value.text !== "")
    );
  }

  /** False for advice that names no column of this file, but only stands for one. */
  canMap(header: string): boolean {
    if (header === ANY_COLUMN) return false;
    return header === "" || locate({ parameter: this.parameter, header }, this.headers).parts.length > 0;
  }

  /** Takes a mapping that the reader advised. */
  map(header: string): void {
    const { parts, stated } = locate({ parameter: this.parameter, header }, this.headers);
    this.chosen = parts.map(([index]) => index);
    this.stated.value = stated.slice(1, -1);
    this.refresh();
    if (!stated.includes(UNKNOWN_OFFSET)) return;
    this.stated.focus();
    this.stated.setSelectionRange(this.stated.value.indexOf(UNKNOWN_OFFSET), this.stated.value.length);
  }

  focusColumn(): void {
    this.selects[0].focus();
  }

  /** Forgets all that was chosen for the last file, but for the options. */
  reset(): void {
    this.chosen = undefined;
    this.stated.value = "";
    if (this.parameter.role !== "option") this.value.text = "";
    this.show([], undefined);
  }

  show(headers: readonly string[], read: readonly number[] | undefined): void {
    this.headers = headers;
    if (this.chosen?.some((index) => index >= headers.length)) this.chosen = undefined;
    // What was read by a mapping says nothing of what the headers alone would give.
    if (this.mapping === undefined) this.found = read;
    this.refresh();
  }

  private columnsChanged(): void {
    const [first, ...rest] = this.selects.map(({ value }) => value);
    if (first === AUTOMATIC || first === NONE) this.chosen = first === NONE ? [] : undefined;
    else this.chosen = [first, ...rest].filter((value) => value !== NONE).map(Number);
    if (!this.chosen?.length) this.stated.value = "";
    this.refresh();
  }

  private refresh(): void {
    const { headers, found, chosen, selects } = this;
    const nameOf = (index: number): string => headers[index] || `column ${index + 1}`;
    const columns = (): HTMLOptionElement[] => headers.map((_, index) => new Option(nameOf(index), String(index)));
    const automatic = found ? `automatic: ${found.map(nameOf).join(" + ") || "none"}` : "automatic";
    selects[0].replaceChildren(new Option(automatic, AUTOMATIC), new Option("no column", NONE), ...columns());
    selects[0].value = chosen ? String(chosen[0] ?? NONE) : AUTOMATIC;

    // A date always offers one more column than it has.
    const count = this.parameter.kind === "date" && chosen?.length ? chosen.length + 1 : 1;
    for (const spare of selects.splice(count)) spare.remove();
    for (let i = 1; i < count; i++) {
      if (!selects[i]) {
        selects[i] = element("select", { "aria-label": `Column ${i + 1} of the date` });
        selects[i - 1].after(selects[i]);
      }
      selects[i].replaceChildren(new Option("and no other", NONE), ...columns());
      selects[i].value = String(chosen?.[i] ?? NONE);
    }
    this.stated.disabled = !(chosen ?? found)?.length;
  }
}
