import { byId, element } from "../dom.ts";
import { Channel } from "../service.ts";

const PATIENCE_MS = 60_000;

export interface Download {
  readonly label: string;
  /** Absent while there is nothing to download. */
  readonly file?: { readonly url: string; readonly name: string } | undefined;
}

/**
 * A row of links, `#NAME-links`, with `#NAME-status` below it. The page fetches each file itself, since a browser
 * does not say why a download failed.
 */
export class DownloadLinks {
  private readonly channel = new Channel((response) => response.blob(), PATIENCE_MS);
  private readonly host: HTMLElement;
  private readonly status: HTMLElement;
  private shown = "";
  private saved = "";

  constructor(name: string) {
    this.host = byId(`${name}-links`);
    this.status = byId(`${name}-status`);
  }

  show(downloads: readonly Download[]): void {
    // The same links stay, so that one keeps the focus and a failure's reason is not lost.
    if (this.shown === JSON.stringify(downloads)) return;
    this.shown = JSON.stringify(downloads);
    this.host.replaceChildren(...downloads.map((download) => this.linkTo(download)));
    this.status.replaceChildren();
  }

  fail(...reason: (string | Node)[]): void {
    this.status.replaceChildren(element("p", { class: "fault" }, ...reason));
  }

  private linkTo({ label, file }: Download): HTMLElement {
    if (!file) return element("a", { class: "button" }, label);
    const link = element("a", { class: "button", href: file.url, download: file.name }, label);
    link.addEventListener("click", (event) => {
      event.preventDefault();
      this.save(file.url, file.name);
    });
    return link;
  }

  private async save(url: string, name: string): Promise<void> {
    this.status.replaceChildren();
    const outcome = await this.channel.ask(url);
    if (outcome?.ok) {
      URL.revokeObjectURL(this.saved);
      this.saved = URL.createObjectURL(outcome.value);
      element("a", { href: this.saved, download: name }).click();
    } else if (outcome) this.fail(`${name} was not downloaded. ${outcome.message}`);
  }
}
