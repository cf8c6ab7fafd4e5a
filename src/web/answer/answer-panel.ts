import type { Warning } from "../../models/model.ts";
import type { Fault } from "../../query/errors.ts";
import type { Answer } from "../../service/results.ts";
import { byId, element } from "../dom.ts";
import type { QueryForm } from "../form/form.ts";
import { type Inputs, queryString } from "../inputs.ts";
import { Channel } from "../service.ts";
import { fixed, lengthText, NO_VALUE, runName, short } from "../text.ts";
import { ROUTE } from "./snippets.ts";

type State = "waiting" | "answered" | "refused" | "failed";

function factsOf({ delayNs, zenith, refractivity, base, model, method, units }: Answer): [string, string][] {
  const facts: [string, string][] = [["As time", `${fixed(delayNs, 2)} ns`]];
  if (zenith) {
    facts.push(["Zenith, dry + wet", `${lengthText(zenith.hydrostatic)} + ${lengthText(zenith.wet)} ${units}`]);
  } else if (refractivity) facts.push(["Surface refractivity", `${fixed(refractivity, 1)} N units`]);
  return [...facts, base ? ["Weight of the base", fixed(base.weight, 2)] : ["Model", `${model}, ${method}`]];
}

function verdictOf({ input: { elevation = 0, elevationType, azimuth }, gradient }: Answer): string {
  const towards = gradient && azimuth !== undefined ? `, azimuth ${short(azimuth)}°` : "";
  const use = "Subtract it from your range, unless your engine applies a model of its own.";
  return `At ${short(elevation)}° ${elevationType} elevation${towards}. ${use}`;
}

/** The service's answer. A number is shown as current only while it belongs to what the form holds. */
export class AnswerPanel {
  private readonly channel = new Channel<Answer>((response) => response.json());
  private readonly root = byId("answer");
  private readonly form: QueryForm;

  constructor(form: QueryForm, retry: () => void) {
    this.form = form;
    byId("retry").addEventListener("click", retry);
    addEventListener("online", () => this.root.dataset.state === "failed" && retry());
    // On a phone it stays above the form, and a field that gets the focus must scroll clear of it.
    new ResizeObserver(() => {
      document.documentElement.style.setProperty("--answer-height", `${this.root.offsetHeight}px`);
    }).observe(this.root);
  }

  /** The form has changed, so what is shown or on its way no longer answers it. */
  outdate(): void {
    this.channel.cancel();
    this.enter("waiting", "Asking the service…");
  }

  refuse(faults: readonly Fault[]): undefined {
    const names = [...new Set(faults.map((fault) => fault.parameter))];
    this.clear("refused", `No answer: check ${names.join(", ")}.`);
    this.form.showFaults(faults);
  }

  /** Resolves to the answer, if one is now shown. `afresh` skips the browser's copy, which may be of an old run. */
  async ask(inputs: Inputs, afresh: boolean): Promise<Answer | undefined> {
    this.form.showFaults([]);
    const outcome = await this.channel.ask(ROUTE + queryString(inputs), { cache: afresh ? "no-cache" : "default" });
    if (!outcome) return undefined;
    if (outcome.ok) this.show(outcome.value);
    else if (outcome.faults) this.refuse(outcome.faults);
    else this.clear("failed", outcome.message);
    return outcome.ok ? outcome.value : undefined;
  }

  /** Each stands beside its field, and under the number with a way to that field. */
  showWarnings(warnings: readonly Warning[]): void {
    this.form.showWarnings(warnings);
    const items = warnings.map(({ parameter = "model", detail }) => {
      const button = element("button", { type: "button", class: "warning" }, element("span", {}, detail));
      button.addEventListener("click", () => this.form.focus(parameter));
      return button;
    });
    byId("answer-warnings").replaceChildren(...items);
  }

  private show(answer: Answer): void {
    const { rangeError, sigma, units, input, model, forecast } = answer;
    byId("answered-by").textContent = `by ${model}${forecast ? `, ${runName(forecast)}` : ""}`;
    byId("range-error").textContent = `${lengthText(rangeError)} ${units}`;
    byId("sigma").textContent = `± ${lengthText(sigma)} ${units} (1σ)`;
    byId("facts").replaceChildren(
      ...factsOf(answer).map(([term, value]) => element("div", {}, element("dt", {}, term), element("dd", {}, value))),
    );
    byId("sigma-note").hidden = input.zenithDelay === undefined;
    this.showWarnings(answer.warnings);
    this.enter("answered", verdictOf(answer));
  }

  private clear(state: State, status: string): void {
    byId("range-error").textContent = NO_VALUE;
    byId("sigma").textContent = "";
    byId("answered-by").textContent = "";
    byId("facts").replaceChildren();
    byId("sigma-note").hidden = true;
    this.showWarnings([]);
    this.enter(state, status);
  }

  private enter(state: State, status: string): void {
    this.root.dataset.state = state;
    byId("answer-live").setAttribute("aria-busy", String(state === "waiting"));
    byId("answer-status").textContent = status;
    byId("retry").hidden = state !== "failed";
  }
}
