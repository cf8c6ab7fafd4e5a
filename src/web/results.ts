import type { Warning } from "../models/model.ts";
import { readObject } from "../query/text/read.ts";
import { needOf } from "../service/data.ts";
import type { Answer } from "../service/results.ts";
import { AnswerPanel } from "./answer/answer-panel.ts";
import { drawSketch } from "./answer/sketch.ts";
import { Charts } from "./charts/charts.ts";
import { type Checked, check } from "./check.ts";
import { Downloads } from "./downloads/downloads.ts";
import { ForecastPanel } from "./forecast/forecast-panel.ts";
import { dataOf, PlaceForecast } from "./forecast/place-forecast.ts";
import type { QueryForm } from "./form/form.ts";
import { type Inputs, positionOf } from "./inputs.ts";
import { runName } from "./text.ts";

function sameRun({ receiver }: Checked, { forecast }: Answer): boolean {
  const own = receiver?.site.modelSite.forecast;
  return own?.run === forecast?.run && own?.source === forecast?.source;
}

/** For a few minutes after a new run, a cache on the way may still hold the last one's answer or listing. */
function runWarnings(checked: Checked, answer: Answer): Warning[] {
  const [charted, answered] = [checked.receiver?.site.modelSite.forecast, answer.forecast];
  if (!charted || !answered || sameRun(checked, answer)) return [];
  const runs = `The answer is from the run ${runName(answered)}, and the charts from ${runName(charted)}.`;
  return [{ code: "other-run", detail: `${runs} A cache holds one of them for a few minutes more.` }];
}

/** The service's answer, and all that is computed here to go with it, from the same model and the same run. */
export class Results {
  readonly downloads = new Downloads();
  private readonly answer: AnswerPanel;
  private readonly forecast = new PlaceForecast();
  private readonly charts = new Charts();
  private readonly forecastPanel: ForecastPanel;
  /** What is being shown or awaited. Work for any other inputs has been overtaken. */
  private current: Inputs | undefined;

  constructor(form: QueryForm, retry: () => void) {
    this.answer = new AnswerPanel(form, retry);
    this.forecastPanel = new ForecastPanel(form, retry);
  }

  /** With as much of the forecast as has arrived. */
  check(inputs: Inputs): Checked {
    return check(inputs, dataOf(this.forecast.stateAt(readObject(inputs))));
  }

  outdate(): void {
    this.current = undefined;
    this.answer.outdate();
  }

  async show(inputs: Inputs): Promise<void> {
    this.current = inputs;
    const fields = readObject(inputs);
    const usesForecast = needOf(fields).places !== undefined;
    const loading = this.forecast.load(fields);
    // The request waits for the forecast only if the query cannot be judged without it.
    if (usesForecast && !this.check(inputs).subject) await loading;
    if (this.current !== inputs) return;

    // It is sent before anything is drawn, so that no chart can delay or stop the answer.
    const { faults } = this.check(inputs);
    const asked = faults.length > 0 ? this.answer.refuse(faults) : this.answer.ask(inputs, usesForecast);
    const early = usesForecast ? undefined : this.forecast.stateAt(fields);
    if (early) this.draw(inputs);
    await loading;
    if (this.current !== inputs) return;
    if (this.forecast.stateAt(fields) !== early) this.draw(inputs);
    const answer = await asked;
    if (answer && usesForecast && this.current === inputs) await this.follow(answer, inputs);
  }

  /** The service may have a newer run than the page, or have failed to read a tile that the page has, or the reverse. */
  private async follow(answer: Answer, inputs: Inputs): Promise<void> {
    if (sameRun(this.check(inputs), answer)) return;
    await this.forecast.load(readObject(inputs), { afresh: true });
    if (this.current !== inputs) return;
    const checked = this.draw(inputs, this.check({ ...inputs, model: answer.model }));
    this.answer.showWarnings([...answer.warnings, ...runWarnings(checked, answer)]);
  }

  private draw(inputs: Inputs, checked = this.check(inputs)): Checked {
    const { fields, faults, receiver, subject } = checked;
    drawSketch(faults.length === 0 ? fields.elevation : undefined);
    this.charts.show(subject, faults.length === 0 ? "Nothing to draw without the forecast." : undefined);
    this.downloads.show(inputs, checked);
    // When a date is refused, the forecast's chart shows which dates would do.
    const located =
      receiver ?? check({ ...positionOf(inputs), model: "climate" }, dataOf(this.forecast.stateAt(fields))).receiver;
    this.forecastPanel.show(this.forecast.stateAt(fields), located, readObject(inputs));
    return checked;
  }
}
