import type { Option } from "../../formats/reading/syntax.ts";
import { findParameter, type Parameter, parameterNamed } from "../../query/parameters.ts";
import type { ParameterName } from "../../query/query.ts";
import { byId } from "../dom.ts";
import { FORM_ORDER, labelOf } from "../form/layout.ts";
import { PLACE_MODEL } from "../inputs.ts";
import { MappingRow } from "./mapping-row.ts";
import type { Report, Settings } from "./messages.ts";

/** These are shown for every file, and the others once they are in use. */
const USUAL: readonly ParameterName[] = ["elevation", "latitude", "longitude", "height", "date"];

/** By their labels in the Encoding Standard. */
const ENCODINGS: Readonly<Record<string, string>> = {
  "": "UTF-8 or UTF-16",
  "windows-1252": "Western (Windows-1252)",
  "windows-1250": "Central European (Windows-1250)",
  "iso-8859-2": "Central European (ISO 8859-2)",
  "windows-1251": "Cyrillic (Windows-1251)",
  "koi8-r": "Cyrillic (KOI8-R)",
  ibm866: "Cyrillic (DOS 866)",
  "windows-1253": "Greek (Windows-1253)",
  "windows-1254": "Turkish (Windows-1254)",
  "windows-1255": "Hebrew (Windows-1255)",
  "windows-1256": "Arabic (Windows-1256)",
  "windows-1257": "Baltic (Windows-1257)",
  "windows-1258": "Vietnamese (Windows-1258)",
  "windows-874": "Thai (Windows-874)",
  shift_jis: "Japanese (Shift-JIS)",
  "euc-jp": "Japanese (EUC-JP)",
  gb18030: "Simplified Chinese (GBK)",
  big5: "Traditional Chinese (Big5)",
  "euc-kr": "Korean (EUC-KR)",
  macintosh: "Western (Mac Roman)",
};

/** One piece of the reader's advice, in the page's terms. */
export interface Action {
  readonly label: string;
  /** Changes a setting, or else leads to the one that the user must fill in. */
  run(): void;
}

/** The controls that say how a file is read. */
export class SettingsForm {
  private readonly rows = FORM_ORDER.map((parameter) => new MappingRow(parameter));
  private readonly encoding = byId<HTMLSelectElement>("csv-encoding");
  private readonly missing = byId<HTMLInputElement>("csv-missing");
  private readonly showAll = byId<HTMLInputElement>("csv-all");
  private readonly onChange: () => void;
  private headers: readonly string[] = [];

  constructor(onChange: () => void) {
    this.onChange = onChange;
    const [model, units] = (["model", "units"] as const).map((name) => this.rowOf(parameterNamed(name)).value);
    model.text = PLACE_MODEL;
    byId("csv-options").prepend(model.box, units.box);
    byId("csv-parameters").append(...this.rows.map(({ box }) => box));
    this.encoding.append(...Object.entries(ENCODINGS).map(([value, label]) => new Option(label, value)));
    byId("csv-settings").addEventListener("submit", (event) => event.preventDefault());
    byId("csv-settings").addEventListener("input", ({ target }) =>
      target === this.showAll ? this.showRows() : onChange(),
    );
  }

  read(): Settings {
    const filled = this.rows.filter(({ value }) => value.text !== "");
    return {
      encoding: this.encoding.value || undefined,
      columns: this.rows.flatMap(({ parameter, mapping }) =>
        mapping === undefined ? [] : [[parameter.name, mapping] as const],
      ),
      defaults: Object.fromEntries(filled.map(({ parameter, value }) => [parameter.name, value.text])),
      missing: this.missing.value.split(/\s+/).filter((mark) => mark !== ""),
    };
  }

  /** What was chosen for one file is not chosen for the next. Only the model and the units stay. */
  reset(): void {
    [this.encoding.value, this.missing.value, this.headers] = ["", "", []];
    for (const row of this.rows) row.reset();
    this.showRows();
  }

  show({ headers = this.headers, found }: Report): void {
    this.headers = headers;
    for (const row of this.rows) row.show(headers, found && (found.get(row.parameter.name) ?? []));
    this.showRows();
  }

  actionFor([name, value]: Option): Action {
    if (name === "encoding") return { label: "the encoding", run: () => this.encoding.focus() };
    if (name === "missing") {
      return this.change(`${value} means no value`, () => {
        this.missing.value = `${this.missing.value} ${value}`.trim();
      });
    }
    const parameter = findParameter(name.replace(/^column\./, ""));
    if (!parameter) return { label: "the settings", run: () => this.encoding.focus() };
    const row = this.rowOf(parameter);
    const label = labelOf(parameter);
    if (name.startsWith("column.")) return this.columnAction(row, label, value);
    if (value === undefined)
      return this.lead(`the default ${label.toLowerCase()}`, row, () => row.value.control.focus());
    return this.change(`${label} ${value} by default`, () => {
      row.value.text = value;
    });
  }

  private columnAction(row: MappingRow, label: string, header: string | undefined): Action {
    if (header === undefined || !row.canMap(header)) {
      return this.lead(`a column for ${label.toLowerCase()}`, row, () => row.focusColumn());
    }
    return this.change(header === "" ? `no column for ${label.toLowerCase()}` : `${label} from ${header}`, () =>
      row.map(header),
    );
  }

  private change(label: string, apply: () => void): Action {
    const run = (): void => {
      apply();
      this.showRows();
      this.onChange();
    };
    return { label, run };
  }

  private lead(label: string, row: MappingRow, focus: () => void): Action {
    const run = (): void => {
      row.box.hidden = false;
      focus();
    };
    return { label, run };
  }

  private rowOf(parameter: Parameter): MappingRow {
    return this.rows.find((row) => row.parameter === parameter) as MappingRow;
  }

  private showRows(): void {
    for (const { box, parameter, isInUse } of this.rows) {
      const isWanted = this.showAll.checked || isInUse || USUAL.includes(parameter.name);
      box.hidden = !isWanted && !box.contains(document.activeElement);
    }
  }
}
