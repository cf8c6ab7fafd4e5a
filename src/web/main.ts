import { addressOf, readAddress } from "./address.ts";
import { AnswerPanel } from "./answer/answer-panel.ts";
import { RequestPanel } from "./answer/request-panel.ts";
import { drawSketch } from "./answer/sketch.ts";
import { Charts } from "./charts/charts.ts";
import { check } from "./check.ts";
import { byId, element } from "./dom.ts";
import { CsvDrop } from "./files/csv-drop.ts";
import { offerGrids } from "./files/grid-links.ts";
import { showTableLinks } from "./files/table-links.ts";
import { QueryForm } from "./form/form.ts";
import { offerLocation, offerPlaceModel, pickPlace } from "./form/place.ts";
import { PLACE_MODEL } from "./inputs.ts";
import { WorldMap } from "./map/world-map.ts";

/** Long enough that the "1" of "15" is neither refused nor asked, short enough to feel immediate. */
const PAUSE_MS = 180;

function afterPause(action: () => void): () => void {
  let timer: number | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, PAUSE_MS);
  };
}

const { view, ignored } = readAddress(location.search);
const form = new QueryForm(view.inputs, queryChanged);
const answer = new AnswerPanel((faults) => form.showMessages(faults, []), queryChanged);
const request = new RequestPanel(view.snippet, viewChanged);
const map = new WorldMap(view.mapMonth, viewChanged, (latitude, longitude) => pickPlace(form, latitude, longitude));
const charts = new Charts();
const csv = new CsvDrop();
const answerSoon = afterPause(answerQuery);
// Browsers limit how often the address may be replaced.
const saveSoon = afterPause(() => {
  const address = addressOf({ inputs: form.read(), mapMonth: map.month, snippet: request.kind });
  history.replaceState(null, "", address);
});

/** All that can be copied or sent follows every keystroke, so that none of it lags the form. */
function showRequest(): void {
  const inputs = form.read();
  const checked = check(inputs);
  form.describe(checked.fields);
  request.show(inputs);
  map.show(checked);
  csv.show(inputs);
  showTableLinks(inputs, checked);
  byId("steer").classList.toggle("taken", inputs.model === PLACE_MODEL);
}

function answerQuery(): void {
  const inputs = form.read();
  const { faults, warnings, subject } = check(inputs);
  form.showMessages(faults, warnings);
  if (subject) answer.ask(inputs);
  else answer.refuse(faults);
  drawSketch(subject?.elevation);
  charts.show(subject);
}

function viewChanged(): void {
  showRequest();
  saveSoon();
}

function queryChanged(): void {
  answer.outdate();
  viewChanged();
  answerSoon();
}

offerLocation(form);
offerPlaceModel(form);
offerGrids();
byId("link-notes").append(...ignored.map((text) => element("p", { class: "warning" }, text)));
// Hidden until now, so that nothing moves while the form is built.
byId("page").hidden = false;
showRequest();
answerQuery();
