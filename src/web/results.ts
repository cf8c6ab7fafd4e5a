import { readObject } from "../query/text/read.ts";
import { needOf } from "../service/data.ts";
import type { Answer } from "../service/results.ts";
import { AnswerPanel } from "./answer/answer-panel.ts";
import { drawSketch } from "./answer/sketch.ts";
import { Charts } from "./charts/charts.ts";
import { type Checked, check } from "./check.ts";
import { showTableLinks } from "./files/table-links.ts";
import { ForecastPanel } from "./forecast/forecast-panel.ts";
import { dataOf, PlaceForecast } from "./forecast/place-forecast.ts";
import type { Notice, QueryForm } from "./form/form.ts";
import type { Inputs } from "./inputs.ts";
import { runName } from "./text.ts";

function sameRun({ subject }: Checked, { forecast }: Answer): boolean {
  const own = subject?.site.modelSite.forecast;
  return own?.run === forecast?.run && own?.source === forecast?.source;
}

/** For a few minutes after a new run, a cache on the way may still hold the last one's answer or listing. */
function runWarnings(checked: Checked, answer: Answer): Notice[] {
  const [charted, answered] = [checked.subject?.site.modelSite.forecast, answer.forecast];
  if (!charted || !answered || sameRun(checked, answer)) return [];
  const runs = `The answer is from the run ${runName(answered)}, and the charts from ${runName(charted)}.`;
  return [{ code: "other-run", detail: `${runs} A cache holds one of them for a few minutes more.` }];
}

/** The service's answer, and all that is computed here to go with it, from the same model and the same run. */
export class Results {
  private readonly form: QueryForm;
  private readonly answer: AnswerPanel;
  private readonly forecast = new PlaceForecast();
  private readonly charts = new Charts();
  private readonly forecastPanel: ForecastPanel;
  /** What is being shown or awaited. Work for any other inputs has been overtaken. */
  private current: Inputs | undefined;

  constructor(form: QueryForm, retry: () => void) {
    this.form = form;
    this.answer = new AnswerPanel((faults) => form.showMessages(faults, []), retry);
    this.forecastPanel = new ForecastPanel(retry);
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
    const usesForecast = needOf(fields).forecast !== undefined;
    const loading = this.forecast.load(fields);
    // Any other query needs the tile only to be compared with it, and does not wait.
    if (usesForecast) await loading;
    if (this.current !== inputs) return;

    const state = this.forecast.stateAt(fields);
    const checked = this.check(inputs);
    this.form.showMessages(checked.faults, checked.warnings);
    this.draw(inputs, checked);
    if (checked.faults.length > 0) this.answer.refuse(checked.faults);
    const answer = checked.faults.length > 0 ? undefined : await this.answer.ask(inputs, usesForecast);
    await loading;
    if (this.current !== inputs) return;
    if (answer && usesForecast) await this.follow(answer, inputs, checked);
    else if (this.forecast.stateAt(fields) !== state) this.draw(inputs, this.check(inputs));
  }

  /** The service may have a newer run than the page, or have failed to read a tile that the page has, or the reverse. */
  private async follow(answer: Answer, inputs: Inputs, expected: Checked): Promise<void> {
    this.form.showMessages([], answer.warnings);
    if (sameRun(expected, answer)) return;
    await this.forecast.reload(expected.fields);
    if (this.current !== inputs) return;
    const checked = this.check({ ...inputs, model: answer.model });
    this.form.showMessages([], [...answer.warnings, ...runWarnings(checked, answer)]);
    this.draw(inputs, checked);
  }

  private draw(inputs: Inputs, checked: Checked): void {
    const { fields, faults, subject } = checked;
    drawSketch(faults.length === 0 ? fields.elevation : undefined);
    this.charts.show(subject, faults.length === 0 ? "Nothing to draw without the forecast." : undefined);
    showTableLinks(inputs, checked);
    // When a date is refused, the forecast's chart shows which would do.
    const located = subject ?? this.check({ ...inputs, model: "climate" }).subject;
    this.forecastPanel.show(this.forecast.stateAt(fields), located, fields.date);
  }
}
