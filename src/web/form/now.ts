import { toMinute } from "../../support/wording.ts";
import { byId, element } from "../dom.ts";
import type { QueryForm } from "./form.ts";

/** The instant is written into the form, so that a copied request or link keeps it. */
export function offerNow(form: QueryForm): void {
  const button = element("button", { id: "now", type: "button" }, "Now");
  button.addEventListener("click", () => form.change({ season: "", month: "", date: toMinute(Date.now()) }));
  byId("date").parentElement?.after(button);
}
