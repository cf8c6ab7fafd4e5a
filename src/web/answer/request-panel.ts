import { byId } from "../dom.ts";
import type { Inputs } from "../inputs.ts";
import { SNIPPET_KINDS, type SnippetKind, snippetFor } from "./snippets.ts";

/** The request as a URL, a curl command or TypeScript, to copy. */
export class RequestPanel {
  kind: SnippetKind;
  private readonly code = byId("snippet");
  private readonly status = byId("copy-status");

  constructor(kind: SnippetKind, onChange: () => void) {
    this.kind = kind;
    for (const option of SNIPPET_KINDS) {
      const radio = byId<HTMLInputElement>(`snippet-${option}`);
      radio.checked = option === kind;
      radio.addEventListener("change", () => {
        this.kind = option;
        onChange();
      });
    }
    byId("copy").addEventListener("click", () => this.copy());
  }

  show(inputs: Inputs): void {
    this.code.textContent = snippetFor(this.kind, location.origin, inputs);
    this.code.dataset.kind = this.kind;
    this.status.textContent = "";
  }

  private async copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(this.code.textContent ?? "");
      this.status.textContent = "Copied";
    } catch {
      // There is no clipboard over plain HTTP, or without permission.
      getSelection()?.selectAllChildren(this.code);
      this.status.textContent = "Selected: copy it";
    }
  }
}
