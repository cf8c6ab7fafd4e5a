import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";

function readersIn(entry) {
  const { metafile } = buildSync({
    entryPoints: [fileURLToPath(new URL(`../../src/${entry}.ts`, import.meta.url))],
    bundle: true,
    format: "esm",
    packages: "external",
    loader: { ".bin": "empty" },
    write: false,
    metafile: true,
  });
  return Object.keys(metafile.inputs).filter((path) => path.includes("src/soundings/"));
}

test("only tropo-delay/profile carries the readers of soundings", () => {
  expect(readersIn("profile")).not.toEqual([]);
  expect(["index", "altshuler", "grid", "forecast", "client/index", "worker/index"].flatMap(readersIn)).toEqual([]);
});
