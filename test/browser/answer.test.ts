import { expect, test } from "vitest";
import { answerOn, DESKTOP, inView, PHONE, README, servedHeadline, textOf, useBrowser } from "./support/visit.ts";

const visit = useBrowser();
const ROUTE = "**/v1/range-error?*";

test("a bare address opens on auto, with a place and the present time", async () => {
  const before = (fresh) => fresh.clock.setFixedTime("2026-12-20T23:41:37Z");
  const page = await visit("/", { before, timezoneId: "Asia/Tokyo" });
  const place = "latitude=52.37&longitude=4.9";
  expect(await answerOn(page)).toBe(await servedHeadline(`elevation=5&model=auto&${place}&date=2026-12-20T23:41Z`));
  expect(await page.textContent("#answered-by")).toBe("by climate");
  expect(await page.inputValue("#model")).toBe("auto");
});

test("a link with no model keeps the default one, and steers towards auto", async () => {
  const page = await visit(README);
  expect(await answerOn(page)).toBe("25.849 m");
  expect(await page.textContent("#sigma")).toMatch(/^± 1\.55[78] m/);

  await page.getByRole("button", { name: "Use the auto model" }).click();
  await textOf(page, "#answered-by").toBe("by unb3m");
  await page.keyboard.type("16.4");
  expect(await answerOn(page)).toBe(
    await servedHeadline("elevation=5&latitude=45&longitude=16.4&season=summer&model=climate"),
  );
  expect(await page.textContent("#answered-by")).toBe("by climate");
});

test("the form has every input and model that the API document has", async () => {
  const page = await visit(README);
  const document = await (await page.request.get(new URL("/openapi.json", page.url()).href)).json();
  const { properties } = document.components.schemas.Query;
  const names = await page.locator("#query [name]").evaluateAll((controls) => controls.map(({ name }) => name));
  expect(names.toSorted()).toEqual(Object.keys(properties).toSorted());
  expect(await page.locator("#model option").allTextContents()).toEqual(properties.model.enum);
});

test("bad input is refused beside its field, and no number stays", async () => {
  const page = await visit(README);
  await answerOn(page);
  await page.fill("#elevation", "2");
  await page.fill("#latitude", "<img src=x>");
  await textOf(page, "#latitude-messages").toContain('"<img src=x>"');
  expect(await page.textContent("#elevation-messages")).toContain("5 to 90");
  expect(await page.getAttribute("#elevation", "aria-invalid")).toBe("true");
  expect(await page.locator("main img, .plot canvas, #table-links [href]").count()).toBe(0);
  expect(await page.textContent("#range-error")).toBe("–");

  await page.fill("#elevation", "5");
  await page.fill("#latitude", "45°N");
  expect(await answerOn(page)).toBe("25.849 m");
  expect(await page.locator(".fault, [aria-invalid]").count()).toBe(0);
});

test.each([
  ["height", "land around here", "model=auto&latitude=29.6&longitude=91.1"],
  ["zenithDelay", "zenithDelay", "model=climate&latitude=48&longitude=16&height=150&month=1&zenithDelay=2.7"],
  ["pressure", "reduced to sea level", "model=saastamoinen&latitude=45&height=1500&pressure=1013&temperature=10&rh=50"],
  ["longitude", "does not use longitude", "model=unb3m&latitude=45&longitude=7"],
  ["temperature", /pressure/, "model=auto&latitude=45&longitude=7&temperature=10&humidity=50"],
])("a warning stands beside %s, and on a phone is in sight with the answer", async (name, text, query) => {
  const page = await visit(`/?elevation=5&${query}`, { viewport: PHONE });
  await answerOn(page);
  expect(await page.innerText(`#${name}-messages`)).toMatch(text);
  expect(await page.innerText("#answer")).toMatch(text);
  expect(await inView(page, "#answer")).toBe(true);
  await page.locator("#answer").getByRole("button", { name: text }).click();
  expect(await page.locator(":focus").getAttribute("id")).toBe(name);
});

test("the page never says to subtract the delay without a warning about an engine's own model", async () => {
  const page = await visit(README);
  await answerOn(page);
  expect(await page.textContent("#answer-status")).toMatch(/Subtract it .* unless your engine applies a model/);
});

test("sigma is said to leave out a zenith delay's own error", async () => {
  const page = await visit("/?elevation=10&model=unb3m&latitude=45&zenithDelay=2.41");
  await answerOn(page);
  expect(await page.innerText("#answer")).toContain("leaves out the error of your own zenith delay");
  await page.fill("#zenithDelay", "");
  await answerOn(page);
  expect(await page.innerText("#answer")).not.toContain("leaves out");
});

test.each([
  ["zenithDelay", "zenithDelay=2.41"],
  ["baseDelay", "baseDelay=2.41&baseLatitude=45.1&baseLongitude=7&baseHeight=30"],
])("changing units keeps the unit of %s", async (name, query) => {
  const page = await visit(`/?elevation=10&model=climate&latitude=45&longitude=7&${query}`);
  const metres = await answerOn(page);
  await page.selectOption("#units", "ft");
  expect(await page.inputValue(`#${name}`)).toBe("2.41 m");
  expect(Number.parseFloat(await answerOn(page)) * 0.3048).toBeCloseTo(Number.parseFloat(metres), 2);
});

test("the azimuth stands with the satellite, and a base station in a group of its own", async () => {
  const query = "elevation=10&model=climate&latitude=45&longitude=7";
  const page = await visit(`/?${query}`);
  expect(await page.getByRole("group", { name: "Satellite" }).getByLabel("Azimuth").count()).toBe(1);
  await page.locator("summary", { hasText: "Base station" }).click();
  const base = { "Base latitude": "45.1", "Base longitude": "7", "Base height": "30", "Base zenith delay": "2.45" };
  for (const [label, text] of Object.entries(base)) await page.locator("#query").getByLabel(label).fill(text);
  expect(await answerOn(page)).toBe(
    await servedHeadline(`${query}&baseLatitude=45.1&baseLongitude=7&baseHeight=30&baseDelay=2.45`),
  );
  expect(await page.textContent("#models")).toContain("takes no base station");
});

test("a fault that only the service can find reaches its field", async () => {
  const page = await visit("/?elevation=10&method=grid", { tolerate: /status of 400/ });
  await textOf(page, "#method-messages").toContain("Use method=exact");
  expect(await page.textContent("#range-error")).toBe("–");
});

test("a shared link reproduces the view", async () => {
  const page = await visit(README);
  await page.fill("#elevation", "12,5");
  await page.fill("#latitude", "33.9S");
  await page.fill("#longitude", "151.2");
  await page.fill("#date", "15 Mar 2024");
  await page.selectOption("#model", "climate");
  await page.getByText("Measured weather optional").click();
  await page.fill("#pressure", "1005");
  await page.getByLabel("curl").check();
  await page.locator("#map-month").fill("11");
  const expected = await servedHeadline(
    "elevation=12.5&latitude=-33.9&longitude=151.2&date=2024-03-15&model=climate&pressure=1005",
  );
  expect(await answerOn(page)).toBe(expected);
  await page.waitForURL(/mapMonth=11/);

  const other = await visit(page.url());
  expect(await answerOn(other)).toBe(expected);
  const controls = (from) =>
    from.locator("input, select").evaluateAll((all) => all.map(({ id, value, checked }) => [id, value, checked]));
  expect(await controls(other)).toEqual(await controls(page));
  expect(await other.isVisible("#pressure")).toBe(true);
});

test("a link may use the API's aliases, and nothing in it is dropped in silence", async () => {
  const page = await visit("/?el=5&LAT=45&season=Autumn&hieght=3&el=6&model=nonesuch");
  expect(await page.inputValue("#season")).toBe("fall");
  expect(await page.textContent("#link-notes")).toMatch(/Did you mean height\?.*repeats elevation/);
  expect(await page.textContent("#model-messages")).toContain('"nonesuch"');
  await page.selectOption("#model", { label: "altshuler" });
  expect(await answerOn(page)).toBe(await servedHeadline("elevation=5&latitude=45&season=fall"));
});

test("an emptied form does not come back as the example", async () => {
  const page = await visit("/?elevation=7");
  await page.fill("#elevation", "");
  await page.waitForURL(/elevation=$/);
  await page.reload();
  await textOf(page, "#elevation-messages").toContain("elevation is missing");
});

test("changing units leaves the receiver where it was", async () => {
  const page = await visit("/?elevation=10&height=1000&latitude=45&season=summer");
  const metres = await answerOn(page);
  await page.selectOption("#units", "ft");
  expect(await page.inputValue("#height")).toBe("1000 m");
  // The international foot.
  expect(Number.parseFloat(await answerOn(page)) * 0.3048).toBeCloseTo(Number.parseFloat(metres), 2);
  await page.fill("#height", "1000");
  await page.selectOption("#units", { label: "metres" });
  expect(await answerOn(page)).toBe(await servedHeadline("elevation=10&height=304.8&latitude=45&season=summer"));
});

// Which platform means which: https://github.com/w3c/geolocation/issues/210
test.each([
  ["Android", 200, "height=200&heightReference=ellipsoid"],
  ["iPhone", 200, "height=200"],
  ["Android", null, "height=50ft"],
])("my location on %s with altitude %s is asked as %s", async (userAgent, altitude, height) => {
  const page = await visit("/?elevation=5&units=ft&height=50", {
    userAgent,
    // Playwright's own location has no altitude.
    before: (fresh) =>
      fresh.addInitScript((metres) => {
        navigator.geolocation.getCurrentPosition = (found) =>
          found({ coords: { latitude: 48.20849, longitude: 16.37208, altitude: metres } });
      }, altitude),
  });
  await page.getByRole("button", { name: "Use my location" }).click();
  const place = `latitude=48.21&longitude=16.37&${height.replace("200", "200m")}`;
  expect(await answerOn(page)).toBe(await servedHeadline(`elevation=5&units=ft&model=climate&${place}`));
  expect(await page.inputValue("#model")).toBe("auto");
});

test("the browser's own location works under the page's policy, and a refusal is explained", async () => {
  const page = await visit(README, { permissions: [], geolocation: { latitude: -1.29, longitude: 36.82 } });
  await page.click("#locate");
  await textOf(page, "#locate-status").toContain("withheld");
  await page.context().grantPermissions(["geolocation"]);
  await page.click("#locate");
  await expect.poll(() => page.inputValue("#longitude")).toBe("36.82");
});

test.each([
  ["no network", (route) => route.abort()],
  ["a gateway's error page", (route) => route.fulfill({ status: 502, contentType: "text/html", body: "<h1>502" })],
  ["a captive portal", (route) => route.fulfill({ status: 200, contentType: "text/html", body: "<h1>Sign in" })],
])("with %s it says that the service cannot be reached, and recovers", async (_, fail) => {
  const page = await visit("/?elevation=6&latitude=45&season=summer", { tolerate: /Failed to load resource/ });
  await answerOn(page);
  await page.route(ROUTE, fail);
  await page.fill("#elevation", "5");
  await textOf(page, "#answer-status").toContain("cannot be reached");
  expect(await page.textContent("#range-error")).toBe("–");
  await page.unroute(ROUTE);
  await page.click("#retry");
  expect(await answerOn(page)).toBe("25.849 m");
});

test("a late reply does not replace a newer one", async () => {
  const page = await visit("/?elevation=6&latitude=45&season=summer");
  await answerOn(page);
  // This fetch holds one reply back and ignores its abort, as when the reply was already on its way.
  await page.evaluate(() => {
    const real = fetch;
    window.fetch = async (url) => {
      const response = await real(url);
      if (!url.includes("elevation=30")) return response;
      const body = await response.json();
      await new Promise((resolve) => Object.assign(window, { release: resolve }));
      return { ok: true, json: async () => body };
    };
  });
  await page.fill("#elevation", "30");
  await page.waitForFunction(() => window.release !== undefined);
  expect(await page.getAttribute("#answer", "data-state")).toBe("waiting");
  await page.fill("#elevation", "5");
  expect(await answerOn(page)).toBe("25.849 m");
  await page.evaluate(() => window.release());
  expect(await answerOn(page)).toBe("25.849 m");
});

test.each([DESKTOP, PHONE])("nothing moves when the answer arrives, at $width px", async (viewport) => {
  const held = Promise.withResolvers();
  const page = await visit(README, { viewport, before: (fresh) => fresh.route(ROUTE, held.resolve) });
  const route = await held.promise;
  const boxes = () =>
    Promise.all(["#answer", "#query", "#snippet", "footer"].map((at) => page.locator(at).boundingBox()));
  const waiting = await boxes();
  await route.continue();
  await answerOn(page);
  expect(await boxes()).toEqual(waiting);
});
