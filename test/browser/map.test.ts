import { expect, test } from "vitest";
import { answerOn, README, served, servedHeadline, showMap, textOf, useBrowser } from "./support/visit.ts";

const visit = useBrowser();

/** Reads the map as a person does: the colour at a place, looked up in the scale. Gives the band's bounds. */
function bandAt(page, latitude, longitude) {
  return page.evaluate(
    ([north, east]) => {
      const canvas = document.querySelector("#map canvas");
      const [x, y] = [((east + 180) / 360) * canvas.width, ((90 - north) / 180) * canvas.height];
      const [red, green, blue] = canvas.getContext("2d").getImageData(x, y, 1, 1).data;
      const bands = [...document.querySelectorAll("#map-scale div")];
      const index = bands.findIndex((band) => band.style.borderColor === `rgb(${red}, ${green}, ${blue})`);
      return [Number(bands[index].textContent), Number(bands[index + 1]?.textContent ?? 9)];
    },
    [latitude, longitude],
  );
}

test("a click picks the place under the pointer", async () => {
  const page = await visit(README);
  await showMap(page);
  const { width, height } = await page.locator("#map").boundingBox();
  // On a plate carrée, a third of the way across and two thirds down is 60° W, 30° S.
  const position = { x: width / 3, y: (2 * height) / 3 };
  await page.locator("#map").click({ position });
  const [latitude, longitude] = [await page.inputValue("#latitude"), await page.inputValue("#longitude")];
  expect(Number(latitude)).toBeCloseTo(-30, 0);
  expect(Number(longitude)).toBeCloseTo(-60, 0);
  expect(await answerOn(page)).toBe(
    await servedHeadline(`elevation=5&season=summer&model=climate&latitude=${latitude}&longitude=${longitude}`),
  );
  // The form says summer, which is now the southern one.
  expect(await page.textContent("#map-month-name")).toBe("January");

  const [map, pin] = [await page.locator("#map").boundingBox(), await page.locator("#map-pin").boundingBox()];
  expect(Math.abs(pin.x + pin.width / 2 - map.x - position.x)).toBeLessThan(2);
  expect(Math.abs(pin.y + pin.height / 2 - map.y - position.y)).toBeLessThan(2);
});

test("going back from the map keeps the picked place in the address", async () => {
  const page = await visit(README);
  await page.getByRole("link", { name: "Pick on the map" }).click();
  await showMap(page);
  await page.locator("#map").click();
  await page.waitForURL(/model=auto/);
  const [picked, answer] = [page.url(), await answerOn(page)];
  await page.goBack();
  await expect.poll(() => page.url()).toBe(picked);
  await page.reload();
  expect(await answerOn(page)).toBe(answer);
});

test("the arrow keys move the place, over the date line and no further than the pole", async () => {
  const page = await visit("/?elevation=5&latitude=85&longitude=179.5&model=unb3m");
  await page.locator("#map-month").focus();
  for (const key of ["Tab", "Tab", "ArrowRight", "Shift+ArrowUp", "ArrowDown"]) await page.keyboard.press(key);
  await page.waitForURL(/latitude=89&longitude=-179.5&model=unb3m/);
  expect(await page.textContent("#map-reading")).toContain("89° N, 179.5° W");
});

test("the colours agree with the service, month by month, and are computed off the page's thread", async () => {
  const page = await visit(README);
  await showMap(page);
  expect(page.workers()).toHaveLength(1);
  for (const [month, name] of [
    [1, "January"],
    [8, "August"],
  ]) {
    await page.locator("#map-month").fill(String(month));
    await textOf(page, "#map-summary").toContain(`${name} runs from`);
    for (const [latitude, longitude] of [
      [22, 88],
      [-12, 131],
      [60, -100],
    ]) {
      const place = `latitude=${latitude}&longitude=${longitude}&month=${month}`;
      const { rangeError } = await served(`elevation=90&model=climate&${place}`);
      const [from, to] = await bandAt(page, latitude, longitude);
      // The map interpolates between points 2° apart.
      expect(rangeError).toBeGreaterThan(from - 0.005);
      expect(rangeError).toBeLessThan(to + 0.005);
    }
  }
});

test("a map that cannot be fetched says so", async () => {
  const before = (fresh) => fresh.context().route("**/painter-*", (route) => route.abort());
  const page = await visit(README, { before, tolerate: /Failed to load resource/ });
  await showMap(page);
  expect(await page.textContent("#map-summary")).toContain("could not be loaded");
});
