import { expect, it } from "vitest";
import { expectKeeps } from "./keeps.ts";

const model = { name: "a", needs: ["latitude"], optional: ["height"], grid: null };
const RECORDED = { models: [model], warnings: [], sigma: 1 };

it.each([
  { more: 1 },
  { models: [{ name: "b" }, { ...model, title: "A" }] },
  { models: [{ ...model, optional: ["month", "height"] }] },
])("allows the addition %j", (change) => {
  expect(() => expectKeeps({ ...RECORDED, ...change }, RECORDED)).not.toThrow();
});

it.each([
  { sigma: 1.0001 },
  { sigma: "1" },
  { sigma: undefined },
  { warnings: [{ code: "new" }] },
  { warnings: {} },
  { models: [] },
  { models: [model, model] },
  { models: [{ ...model, name: "b" }] },
  { models: [{ ...model, optional: [] }] },
  { models: [{ ...model, needs: ["latitude", "date"] }] },
])("fails on the change %j", (change) => {
  expect(() => expectKeeps({ ...RECORDED, ...change }, RECORDED)).toThrow();
});
