import { addressOf, readAddress } from "./address.ts";
import { RequestPanel } from "./answer/request-panel.ts";
import { byId, element } from "./dom.ts";
import { CsvDrop } from "./files/csv-drop.ts";
import { offerGrids } from "./files/grid-links.ts";
import { showTableLinks } from "./files/table-links.ts";
import { QueryForm } from "./form/form.ts";
import { offerNow } from "./form/now.ts";
import { offerLocation, offerPlaceModel, pickPlace } from "./form/place.ts";
import { usesPlace } from "./inputs.ts";
import { WorldMap } from "./map/world-map.ts";
import { Results } from "./results.ts";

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
const results = new Results(form, queryChanged);
const request = new RequestPanel(view.snippet, viewChanged);
const map = new WorldMap(view.mapMonth, viewChanged, (latitude, longitude) => pickPlace(form, latitude, longitude));
const csv = new CsvDrop();
const answerSoon = afterPause(() => results.show(form.read()));
// Browsers limit how often the address may be replaced.
const saveSoon = afterPause(() => {
  const address = addressOf({ inputs: form.read(), mapMonth: map.month, snippet: request.kind });
  history.replaceState(null, "", address);
});

/** All that can be copied or sent follows every keystroke, so that none of it lags the form. */
function showRequest(): void {
  const inputs = form.read();
  const checked = results.check(inputs);
  form.describe(checked.fields);
  request.show(inputs);
  map.show(checked);
  csv.show(inputs);
  showTableLinks(inputs, checked);
  byId("steer").classList.toggle("taken", usesPlace(inputs));
}

function viewChanged(): void {
  showRequest();
  saveSoon();
}

function queryChanged(): void {
  results.outdate();
  viewChanged();
  answerSoon();
}

offerLocation(form);
offerPlaceModel(form);
offerNow(form);
offerGrids();
byId("link-notes").append(...ignored.map((text) => element("p", { class: "warning" }, text)));
// Hidden until now, so that nothing moves while the form is built.
byId("page").hidden = false;
showRequest();
results.show(form.read());
