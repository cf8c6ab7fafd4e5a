import type { GridListing } from "../../grid/format.ts";
import { byId, element, whenNear } from "../dom.ts";
import { Channel } from "../service.ts";
import { short } from "../text.ts";
import { type Download, DownloadLinks } from "./links.ts";

function downloadOf({ model, url, bytes }: GridListing): Download {
  return { label: `${model}, ${short(bytes / 1024, 0)} KiB`, file: { url, name: url.slice(url.lastIndexOf("/") + 1) } };
}

/** The grids' addresses hold their hashes, so the service has to be asked for them. */
export function offerGrids(): void {
  const links = new DownloadLinks("grid");
  const channel = new Channel<{ grids: GridListing[] }>((response) => response.json());
  const load = async (): Promise<void> => {
    const outcome = await channel.ask("/v1/grids");
    if (outcome?.ok) links.show(outcome.value.grids.map(downloadOf));
    else if (outcome) {
      const retry = element("button", { type: "button", class: "link" }, "Try again");
      retry.addEventListener("click", load);
      links.fail(`${outcome.message} `, retry);
    }
  };
  whenNear(byId("grid-links"), load);
}
