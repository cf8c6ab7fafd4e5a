import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Question, Reader } from "./programs.ts";

const HEADER = /not the header/;
const ROW = /not a date, a model and 13 numbers/;
const ORDER = /out of order/;
const OUTSIDE = /outside the series/;
const ELEVATION = /from 3 to 90/;
const ANSWERED = /^\d/;

/** Copies of a good series, with what a reader must say of each. */
function variants(csv: string): [text: string, expected: RegExp][] {
  const [header, first, second, ...rest] = csv.trimEnd().split("\r\n");
  const lines = (...rows: string[]): string => `${[header, ...rows].join("\r\n")}\r\n`;
  const withCell = (index: number, text: string): string =>
    lines(first, second.split(",").with(index, text).join(","), ...rest);
  const badNumbers = ["", "abc", "NaN", "inf", "0x10", "1.5x", " 1.5", "1.", "1.2.3", "--1", "٣", "9".repeat(400)];
  const badDates = ["2199-02-29", "2199-13-01", "2199-04-31", "2199-01-00"].map((day) => `${day}T00:00:00.000Z`);
  return [
    [csv.replaceAll("\r\n", "\n"), ANSWERED],
    [lines(first), ANSWERED],
    [lines(first, second.replace(/^[\d-]+/, "2196-02-29")), ANSWERED],
    ["", HEADER],
    ["<html>Sign in to this network</html>\n", HEADER],
    [csv.replace("north,east", "east,north"), HEADER],
    [csv.replace("wetScale", "wetScale,more"), HEADER],
    [lines(), /no epochs/],
    [csv.trimEnd(), /no newline/],
    [csv.slice(0, -1), /no newline/],
    [csv.slice(0, -4), /no newline/],
    [lines(first, second.replace(/,[^,]*$/, "")), ROW],
    [lines(first, `${second},1`), ROW],
    [lines(first, "", second), ROW],
    ...badNumbers.map((text): [string, RegExp] => [withCell(3, text), ROW]),
    ...[...badDates, "2199-01-01T25:00:00.000Z", "2199-01-01"].map((text): [string, RegExp] => [
      withCell(0, text),
      ROW,
    ]),
    [withCell(1, ""), ROW],
    [withCell(1, "a".repeat(40)), ROW],
    [withCell(14, "0"), ROW],
    [lines(second, first), ORDER],
    [lines(first, first), ORDER],
  ];
}

/** Checks that each reader refuses what it must, and for the right reason. Returns the number of cases. */
export function checkRefusals(readers: readonly Reader[], folder: string, csv: string): number {
  const times = (csv.match(/^\d[^,]+/gm) ?? []).map(Date.parse);
  const good: Question = { file: "good.csv", time: times[0], elevation: 3, azimuth: 0, climb: 0 };
  const inFile = (text: string, file: string): Question => {
    writeFileSync(join(folder, file), text);
    return { ...good, file };
  };
  const cases: [Question, RegExp][] = [
    [inFile(csv, good.file), ANSWERED],
    [{ ...good, time: times[0] - 1 }, OUTSIDE],
    [{ ...good, time: times[times.length - 1] + 1 }, OUTSIDE],
    ...[2.999, -5, 90.001, Number.NaN].map((elevation): [Question, RegExp] => [{ ...good, elevation }, ELEVATION]),
    [{ ...good, azimuth: Number.NaN }, /not a usable number/],
    [{ ...good, climb: Number.POSITIVE_INFINITY }, /not a usable number/],
    ...variants(csv).map(([text, expected], i): [Question, RegExp] => [inFile(text, `variant-${i}.csv`), expected]),
    // A download may stop anywhere. Only at the end of a row is that not to be seen.
    ...Array.from(csv.slice(0, 400), (_, length): [Question, RegExp] => [
      inFile(csv.slice(0, length), `cut-${length}.csv`),
      /\d\r\n$/.test(csv.slice(0, length)) ? ANSWERED : /^refused/,
    ]),
  ];
  for (const reader of readers) {
    const lines = reader.ask(cases.map(([question]) => question));
    cases.forEach(([question, expected], i) => {
      assert.match(lines[i], expected, `${reader.name} said "${lines[i]}" to ${JSON.stringify(question)}`);
    });
  }
  return cases.length;
}
