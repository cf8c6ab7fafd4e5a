import { addressOf, readAddress } from "./address.ts";
import { RequestPanel } from "./answer/request-panel.ts";
import { CsvPanel } from "./csv/csv-panel.ts";
import { afterPause, byId, element } from "./dom.ts";
import { offerGrids } from "./downloads/grids.ts";
import { QueryForm } from "./form/form.ts";
import { offerNow } from "./form/now.ts";
import { offerLocation, offerPlaceModel, pickPlace } from "./form/place.ts";
import { usesPlace } from "./inputs.ts";
import { WorldMap } from "./map/world-map.ts";
import { Results } from "./results.ts";

const { view, ignored } = readAddress(location.search);
const form = new QueryForm(view.inputs, queryChanged);
const results = new Results(form, queryChanged);
const request = new RequestPanel(view.snippet, viewChanged);
const map = new WorldMap(view.mapMonth, viewChanged, (latitude, longitude) => pickPlace(form, latitude, longitude));
const answerSoon = afterPause(() => results.show(form.read()));
// Browsers limit how often the address may be replaced.
const saveSoon = afterPause(saveAddress);

function saveAddress(): void {
  const address = addressOf({ inputs: form.read(), mapMonth: map.month, snippet: request.kind });
  history.replaceState(null, "", address);
}

/** All that can be copied or sent follows every keystroke, so that none of it lags the form. */
function showRequest(): void {
  const inputs = form.read();
  const checked = results.check(inputs);
  form.describe(checked.fields);
  request.show(inputs);
  map.show(checked);
  results.downloads.show(inputs, checked);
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

// A link within the page adds an entry to the history. Going back to an older one must not bring its older query.
addEventListener("popstate", saveSoon);
new CsvPanel();
offerLocation(form);
offerPlaceModel(form);
offerNow(form);
offerGrids();
byId("link-notes").append(...ignored.map((text) => element("p", { class: "warning" }, text)));
// Hidden until now, so that nothing moves while the form is built.
byId("page").hidden = false;
showRequest();
results.show(form.read());
