// The rules are those of "Layout" in docs/development.md.
import { expect, it } from "vitest";
import { importFaults } from "../../scripts/imports/rules.ts";

it.each([
  ["src/models/a.ts", 'import { b } from "../query/b.ts";', /query comes after models/],
  ["src/query/text/a.ts", 'import type { B } from "../../service/b.ts";', /service comes after query/],
  ["src/service/a.ts", 'export { b } from "../index.ts";', /library comes after service/],
  ["src/grid/a.ts", 'import type { Place } from "../models/inputs.ts";', /grid knows no model/],
  ["src/web/a.ts", 'import {\n  b,\n} from "../worker/b.ts";', /worker is an entry point/],
  ["src/cli/a.ts", 'await import("../client/index.ts");', /client is an entry point/],
  ["src/index.ts", 'import "./cli/b.ts";', /cli is an entry point/],
  ["src/service/a.ts", 'import { TIME } from "../query/masks.ts";', /masks stay inside/],
  ["src/formats/a.ts", "if (fields.given & 1) return;", /reads a mask/],
  ["src/forecast/a.ts", 'import { b } from "node:fs";', /only the command/],
  ["src/cli/a.ts", 'import { b } from "../../scripts/b.ts";', /none of the layers/],
  ["src/utils/a.ts", "", /neither a layer nor an entry point/],
])("refuses in %s: %s", (path, text, reason) => {
  expect(importFaults(path, text)).toEqual([expect.stringMatching(reason)]);
});

it.each([
  ["src/web/a.ts", 'import { c } from "../index.ts";'],
  ["src/query/resolve/a.ts", 'import { b } from "../masks.ts";\nimport { c } from "../../models/c.ts";'],
  ["src/worker/a.ts", 'import b from "../../grids/crpl.bin";\nimport { Hono } from "hono";'],
])("allows in %s: %s", (path, text) => {
  expect(importFaults(path, text)).toEqual([]);
});
