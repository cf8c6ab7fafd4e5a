import type { GridListing } from "../../grid/format.ts";
import { byId, element, whenNear } from "../dom.ts";
import { Channel } from "../service.ts";
import { short } from "../text.ts";

function linkTo({ model, url, bytes }: GridListing): HTMLElement {
  return element("a", { class: "button", href: url, download: "" }, `${model}, ${short(bytes / 1024, 0)} KiB`);
}

/** The grids' addresses hold their hashes, so the service has to be asked for them. */
export function offerGrids(): void {
  const host = byId("grid-links");
  const channel = new Channel<{ grids: GridListing[] }>((response) => response.json());
  const load = async (): Promise<void> => {
    const outcome = await channel.ask("/v1/grids");
    if (outcome?.ok) host.replaceChildren(...outcome.value.grids.map(linkTo));
    else if (outcome) {
      const retry = element("button", { type: "button" }, "Try again");
      retry.addEventListener("click", load);
      host.replaceChildren(outcome.message, retry);
    }
  };
  whenNear(host, load);
}
