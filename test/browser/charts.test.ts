import { expect, test } from "vitest";
import { answerOn, near, README, rowsOf, served, textOf, useBrowser } from "./support/visit.ts";

const visit = useBrowser();
const PLACE = "latitude=48.2&longitude=16.4&month=1&units=ft";

test("the charts of elevation and height hold the service's numbers", async () => {
  const page = await visit(`/?elevation=12&height=500&model=climate&${PLACE}`);
  const low = await served(`elevation=3&height=500&model=climate&${PLACE}`);
  expect((await rowsOf(page, "#elevation-chart"))[3]).toEqual(near(low.rangeError, low.sigma));
  const high = await served(`elevation=12&height=16000&model=climate&${PLACE}`);
  expect((await rowsOf(page, "#height-chart"))[16000]).toEqual(near(high.rangeError, high.sigma));
  expect(await page.getByRole("img", { name: /^Range error \(ft\) against Height.*\(ft\)/ }).count()).toBe(1);

  await page.locator("#elevation-chart .u-over").hover();
  await textOf(page, "#elevation-chart .note").toMatch(/^At [\d.]+°: climate\s[\d.]+ ± [\d.]+ ft\.$/);
});

test("the models are compared on one geometric elevation", async () => {
  const page = await visit(`/?elevation=5&${PLACE}`);
  const headline = Number.parseFloat(await answerOn(page));
  // Refraction at 5° is about ten minutes of arc, as in any nautical almanac.
  const geometric = Number(/At ([\d.]+)° geometric/.exec(await page.textContent("#models-caption"))[1]);
  expect(geometric).toBeCloseTo(5 - 10 / 60, 1);
  const standings = await rowsOf(page, "#models");
  expect(standings.altshuler[0]).toBeCloseTo(headline, 2);
  const mops = await served(`elevation=${geometric}&model=mops&${PLACE}`);
  expect(standings.mops[2]).toBeCloseTo(mops.rangeError - headline, 1);

  const answers = await Promise.all(
    Object.keys(standings).map((model) => served(`elevation=10&elevationType=geometric&model=${model}&${PLACE}`)),
  );
  const values = answers.map((answer) => answer.rangeError);
  expect((await rowsOf(page, "#models-chart"))[10]).toEqual(near(...values));
  expect((await rowsOf(page, "#differences-chart"))[10]).toEqual(near(...values.map((value) => value - values[0])));
});

test.each([
  "elevation=-0.3&elevationType=geometric&model=crpl",
  "elevation=0&model=crpl&height=50000",
  "elevation=90&height=-500",
  "elevation=90&elevationType=apparent&model=mops&latitude=-90&height=15000",
  "elevation=20&height=18000&groundHeight=18000",
  "elevation=20&height=9000&groundHeight=300&pressure=980&temperature=12&dewPoint=4",
  "elevation=10&model=auto&pressure=1000",
  "elevation=10&model=auto&latitude=45&temperature=12",
  "elevation=10&model=auto&latitude=45&longitude=7&humidity=50",
  "elevation=10&model=auto&height=9000&pressure=300&temperature=-40&humidity=20",
  "elevation=20&model=climate&x=4085900&y=1202500&z=4731900&pressure=990",
])("all four charts are drawn at the edge case %s", async (query) => {
  const page = await visit(`/?${query}`);
  await answerOn(page);
  await expect.poll(() => page.locator(".plot canvas").count()).toBe(4);
  expect(await page.textContent("main")).not.toMatch(/NaN|undefined|Infinity/);
});

test("a chart that fails says so, and does not stop the answer", async () => {
  const before = (fresh) =>
    fresh.addInitScript(() => {
      window.getComputedStyle = () => {
        throw new Error("Planted");
      };
    });
  const page = await visit(README, { before, tolerate: /Planted/ });
  expect(await answerOn(page)).toBe("25.849 m");
  expect(await page.textContent("#elevation-chart .note")).toContain("could not be drawn");
});

test.each(["auto", "altshuler"])("weather from the ground is no model's weather aloft, with %s", async (model) => {
  const site = "elevation=10&elevationType=geometric&latitude=48.2&longitude=16.4&month=7&height=3000";
  const page = await visit(`/?${site}&model=${model}&groundHeight=200&pressure=990&temperature=20&humidity=60`);
  const headline = await answerOn(page);
  await textOf(page, "#models .chosen").toContain(headline.replace(" m", ""));
  const { rangeError } = await served(`${site}&model=climate`);
  expect((await rowsOf(page, "#models")).climate[0]).toBeCloseTo(rangeError, 2);
});

test("a zenith delay in feet holds at its own height, and the 1974 models stand aside", async () => {
  const query = `model=climate&height=500&zenithDelay=7.7&${PLACE}`;
  const page = await visit(`/?elevation=12&${query}`);
  expect(await page.getByLabel(/Total zenith delay/).inputValue()).toBe("7.7");
  const own = await served(`elevation=12&${query}`);
  expect(Number.parseFloat(await answerOn(page))).toBeCloseTo(own.rangeError, 2);
  const unb3m = await served(`elevation=12&${query.replace("climate", "unb3m")}`);
  expect((await rowsOf(page, "#models")).unb3m[0]).toBeCloseTo(unb3m.rangeError, 2);
  expect(await page.textContent("#models")).toContain("takes no zenith delay");
  const high = await served(`elevation=12&height=16000&model=climate&${PLACE}`);
  expect((await rowsOf(page, "#height-chart"))[16000]).toEqual(near(high.rangeError, high.sigma));
});
