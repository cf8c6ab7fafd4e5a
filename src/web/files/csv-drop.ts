import { MAX_BODY_BYTES, MAX_ROWS } from "../../service/limits.ts";
import { byId, element } from "../dom.ts";
import { type Inputs, queryString } from "../inputs.ts";
import { Channel } from "../service.ts";
import { counted, short } from "../text.ts";

interface Corrected {
  readonly csv: Blob;
  readonly failed: number;
  /** How the service read the file, and what it doubts or advises. */
  readonly notices: readonly string[];
  readonly preview: string;
}

const UPLOAD_PATIENCE_MS = 120_000;
const PREVIEW = { bytes: 4096, lines: 6 };
const LIMIT = `${MAX_BODY_BYTES / 2 ** 20} MiB`;

async function readCorrected(response: Response): Promise<Corrected> {
  const csv = await response.blob();
  const start = await csv.slice(0, PREVIEW.bytes).text();
  const preview = start.split(/\r?\n/, PREVIEW.lines).join("\n").trimEnd();
  const notices = JSON.parse(response.headers.get("input-notices") ?? "[]") as string[];
  return { csv, failed: Number(response.headers.get("failed-rows")), notices, preview };
}

/** Sends a dropped or chosen CSV to the service, and hands back the corrected file. */
export class CsvDrop {
  private readonly channel = new Channel(readCorrected, UPLOAD_PATIENCE_MS);
  private readonly result = byId("csv-result");
  private readonly useForm = byId<HTMLInputElement>("csv-use-form");
  private defaults: Inputs = {};
  private download = "";

  constructor() {
    const zone = byId("csv-zone");
    const chooser = byId<HTMLInputElement>("csv-file");
    byId("csv-limits").textContent = `Up to ${short(MAX_ROWS)} rows and ${LIMIT}.`;
    chooser.addEventListener("change", () => {
      const file = chooser.files?.[0];
      if (file) this.send(file);
      // Choosing the same file again, with another model, must count as a change.
      chooser.value = "";
    });
    // On the whole page: a file that missed the zone would make the browser leave for it.
    addEventListener("dragover", (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      zone.classList.add("armed");
    });
    addEventListener("dragleave", () => zone.classList.remove("armed"));
    addEventListener("drop", (event) => {
      zone.classList.remove("armed");
      const files = event.dataTransfer?.files;
      if (!files?.length) return;
      event.preventDefault();
      zone.scrollIntoView({ block: "center" });
      if (files.length === 1) this.send(files[0]);
      else this.fail("Drop one file at a time.");
    });
  }

  /** The elevation is never a default: a row without one must fail, not borrow the form's. */
  show({ elevation, ...defaults }: Inputs): void {
    this.defaults = defaults;
    const pairs = Object.entries(defaults).map(([name, text]) => `${name} ${text}`);
    byId("csv-defaults").textContent = pairs.join(", ") || "nothing at present";
  }

  private async send(file: File): Promise<void> {
    if (file.size > MAX_BODY_BYTES) {
      this.fail(`${file.name} is over ${LIMIT}. Split it, or use the tropo command, which has no limit.`);
      return;
    }
    this.result.replaceChildren(element("p", {}, `Correcting ${file.name}…`));
    const column = byId<HTMLInputElement>("csv-column").value.trim() || undefined;
    const form = queryString({ ...(this.useForm.checked ? this.defaults : {}), "column.elevation": column });
    // They are written as the service's advice has them, which may be pasted with spaces between.
    const options = new URLSearchParams(
      byId<HTMLInputElement>("csv-options")
        .value.trim()
        .replace(/\s+(?=[\w.]+=)/g, "&"),
    );
    const query = `?${[form.slice(1), String(options)].filter(Boolean).join("&")}`;
    const headers = { "content-type": "text/csv", accept: "text/csv" };
    const outcome = await this.channel.ask(`/v1/batch${query}`, { method: "POST", headers, body: file });
    if (outcome?.ok) this.offer(file.name, outcome.value);
    else if (outcome) this.fail(`${file.name} was not corrected. ${outcome.message}`);
  }

  private fail(message: string): void {
    this.channel.cancel();
    this.result.replaceChildren(element("p", { class: "fault" }, message));
  }

  private offer(original: string, { csv, failed, notices, preview }: Corrected): void {
    URL.revokeObjectURL(this.download);
    this.download = URL.createObjectURL(csv);
    const name = `${original.replace(/\.(?:csv|tsv|txt|pos)$/i, "")}-corrected.csv`;
    const link = element("a", { href: this.download, download: name }, name);
    const verdict = failed > 0 ? `${counted(failed, "row")} failed; the error column says why.` : "No row failed.";
    this.result.replaceChildren(
      element("p", failed > 0 ? { class: "warning" } : {}, link, ` is ready. ${verdict}`),
      element("ul", { "aria-label": "How the file was read" }, ...notices.map((notice) => element("li", {}, notice))),
      element("pre", { tabindex: "0", role: "group", "aria-label": "The corrected file’s first lines" }, preview),
    );
    link.click();
  }
}
