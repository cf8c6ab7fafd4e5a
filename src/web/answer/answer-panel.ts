import type { Fault } from "../../query/errors.ts";
import type { Answer } from "../../service/results.ts";
import { byId, element } from "../dom.ts";
import { type Inputs, queryString } from "../inputs.ts";
import { Channel } from "../service.ts";
import { fixed, lengthText, NO_VALUE, runName, short } from "../text.ts";
import { ROUTE } from "./snippets.ts";

type State = "waiting" | "answered" | "refused" | "failed";

function factsOf({ delayNs, zenith, refractivity, model, method, units }: Answer): [string, string][] {
  const facts: [string, string][] = [["As time", `${fixed(delayNs, 2)} ns`]];
  if (zenith) {
    facts.push(["Zenith, dry + wet", `${lengthText(zenith.hydrostatic)} + ${lengthText(zenith.wet)} ${units}`]);
  } else if (refractivity) facts.push(["Surface refractivity", `${fixed(refractivity, 1)} N units`]);
  return [...facts, ["Model", `${model}, ${method}`]];
}

/** The service's answer. A number is shown as current only while it belongs to what the form holds. */
export class AnswerPanel {
  private readonly channel = new Channel<Answer>((response) => response.json());
  private readonly root = byId("answer");
  private readonly onRefusal: (faults: readonly Fault[]) => void;

  constructor(onRefusal: (faults: readonly Fault[]) => void, retry: () => void) {
    this.onRefusal = onRefusal;
    byId("retry").addEventListener("click", retry);
    addEventListener("online", () => this.root.dataset.state === "failed" && retry());
  }

  /** The form has changed, so what is shown or on its way no longer answers it. */
  outdate(): void {
    this.channel.cancel();
    this.enter("waiting", "Asking the service…");
  }

  refuse(faults: readonly Fault[]): void {
    const names = [...new Set(faults.map((fault) => fault.parameter))];
    this.clear("refused", `No answer: check ${names.join(", ")}.`);
  }

  /** Resolves to the answer, if one is now shown. `afresh` passes over the browser's copy, which may be of an old run. */
  async ask(inputs: Inputs, afresh: boolean): Promise<Answer | undefined> {
    const outcome = await this.channel.ask(ROUTE + queryString(inputs), { cache: afresh ? "no-cache" : "default" });
    if (!outcome) return undefined;
    if (outcome.ok) this.show(outcome.value);
    else if (!outcome.faults) this.clear("failed", outcome.message);
    else {
      this.refuse(outcome.faults);
      this.onRefusal(outcome.faults);
    }
    return outcome.ok ? outcome.value : undefined;
  }

  private show(answer: Answer): void {
    const { rangeError, sigma, units, input, model, forecast } = answer;
    byId("answered-by").textContent = `by ${model}${forecast ? `, ${runName(forecast)}` : ""}`;
    byId("range-error").textContent = `${lengthText(rangeError)} ${units}`;
    byId("sigma").textContent = `± ${lengthText(sigma)} ${units} (1σ)`;
    byId("facts").replaceChildren(
      ...factsOf(answer).map(([term, value]) => element("div", {}, element("dt", {}, term), element("dd", {}, value))),
    );
    const angle = `${short(input.elevation ?? 0)}° ${input.elevationType} elevation`;
    this.enter("answered", `At ${angle}. Subtract it from your range.`);
  }

  private clear(state: State, status: string): void {
    byId("range-error").textContent = NO_VALUE;
    byId("sigma").textContent = "";
    byId("answered-by").textContent = "";
    byId("facts").replaceChildren();
    this.enter(state, status);
  }

  private enter(state: State, status: string): void {
    this.root.dataset.state = state;
    byId("answer-live").setAttribute("aria-busy", String(state === "waiting"));
    byId("answer-status").textContent = status;
    byId("retry").hidden = state !== "failed";
  }
}
