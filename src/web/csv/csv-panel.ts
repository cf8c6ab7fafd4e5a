import { afterPause, byId, element } from "../dom.ts";
import type { Job, Reply, Report } from "./messages.ts";
import { reportOf, statusOf } from "./report.ts";
import { SettingsForm } from "./settings-form.ts";

/** The hashed address of corrector.ts, which the build fills in. */
declare const CORRECTOR_URL: string;

/** Calls `onFiles` with what is chosen, or dropped anywhere: a file that missed the zone would replace the page. */
function listenForFiles(onFiles: (files: readonly File[]) => void): void {
  const zone = byId("csv-zone");
  const chooser = byId<HTMLInputElement>("csv-file");
  chooser.addEventListener("change", () => {
    if (chooser.files?.length) onFiles([...chooser.files]);
    // Choosing the same file again, after editing it, must count as a change.
    chooser.value = "";
  });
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
    onFiles([...files]);
    byId("csv").scrollIntoView();
  });
}

function refusal(reason: string): Report {
  return { reading: [], concerns: [], refusal: [[reason]] };
}

/** Corrects a dropped or chosen CSV, again after each change of its settings, and saves it when the user asks. */
export class CsvPanel {
  private readonly correctSoon = afterPause(() => this.correct());
  private readonly settings = new SettingsForm(() => {
    this.outdate();
    this.correctSoon();
  });
  private file: File | undefined;
  private corrector: Worker | undefined;
  private download = "";

  constructor() {
    listenForFiles((files) => this.open(files));
  }

  private open(files: readonly File[]): void {
    this.file = files.length === 1 ? files[0] : undefined;
    this.settings.reset();
    byId("csv-work").hidden = false;
    byId("csv-name").textContent = files.map(({ name }) => name).join(", ");
    byId("csv-report").replaceChildren();
    this.correct();
  }

  /** Stops the work on the old settings, and withdraws their file. */
  private outdate(): void {
    this.corrector?.terminate();
    this.corrector = undefined;
    URL.revokeObjectURL(this.download);
    document.querySelector("#csv-save")?.removeAttribute("href");
    byId("csv-result").setAttribute("aria-busy", "true");
    byId("csv-status").textContent = "Correcting…";
  }

  private correct({ isRepeat = false } = {}): void {
    this.outdate();
    if (!this.file) {
      this.show(refusal("Drop one file at a time."));
      return;
    }
    const corrector = new Worker(CORRECTOR_URL, { type: "module" });
    const settings = this.settings.read();
    const receive = (reply: Reply): void => {
      if (this.corrector !== corrector) return;
      if (typeof reply === "number") {
        byId("csv-status").textContent = `Correcting… ${Math.floor(100 * reply)} %`;
        return;
      }
      this.settings.show(reply);
      // Columns are mapped by their headers, which another encoding may have changed.
      const isRenamed = JSON.stringify(this.settings.read()) !== JSON.stringify(settings);
      if (isRenamed && !isRepeat) this.correct({ isRepeat: true });
      else this.show(reply);
    };
    corrector.addEventListener("message", ({ data }: MessageEvent<Reply>) => receive(data));
    corrector.addEventListener("error", () => receive(refusal("A part of this page could not be fetched. Reload it.")));
    corrector.postMessage({ file: this.file, settings } satisfies Job);
    this.corrector = corrector;
  }

  private show(report: Report): void {
    const parts = reportOf(report, (option) => this.settings.actionFor(option));
    const { corrected } = report;
    if (corrected && this.file) {
      const name = `${this.file.name.replace(/\.(?:csv|tsv|txt|pos)$/i, "")}-corrected.csv`;
      this.download = URL.createObjectURL(corrected.csv);
      const attributes = { id: "csv-save", class: "button primary", href: this.download, download: name };
      parts.push(element("a", attributes, `Save ${name}`));
    }
    // The button that was pressed is about to go, and a keyboard would lose its place.
    if (byId("csv-report").contains(document.activeElement)) byId("csv-name").focus({ preventScroll: true });
    byId("csv-report").replaceChildren(...parts);
    byId("csv-status").textContent = statusOf(report);
    byId("csv-result").setAttribute("aria-busy", "false");
  }
}
