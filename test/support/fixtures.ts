import { readFileSync } from "node:fs";

/** The rows of a plain CSV in test/fixtures, with numbers converted and empty cells left out. */
export function readFixture(name) {
  const text = readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8");
  const [header, ...lines] = text.trim().split(/\r?\n/);
  const names = header.split(",");
  return lines.map((line) =>
    Object.fromEntries(
      line
        .split(",")
        .map((cell, i) => [names[i], cell === "" || Number.isNaN(Number(cell)) ? cell : Number(cell)])
        .filter(([, value]) => value !== ""),
    ),
  );
}
