// Release 9efdca0 wrote the default format under any name whose extension it did not know.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folder, tropo } from "../cli/tropo.ts";

const COMMANDS = ["batch in.csv --quiet", "table --latitude 45 --heights 0 --elevations 5"];
const cases = (names) => COMMANDS.flatMap((command) => names.map((name) => [command, name]));

function written(command, name) {
  const cwd = folder({ "in.csv": "elevation\n5\n" });
  const { status, stderr } = tropo(`${command} --output ${name}`, { cwd });
  const text = existsSync(join(cwd, name)) ? readFileSync(join(cwd, name), "utf8") : undefined;
  return { status, stderr, text, piped: tropo(command, { cwd }).stdout };
}

it.each(cases(["out.tsv", "out.pos", "out.XML"]))(
  "%s writes the default format to %s, with a notice",
  (command, name) => {
    const { status, stderr, text, piped } = written(command, name);
    expect([status, text]).toEqual([0, piped]);
    expect(stderr).toMatch(/gets the default format/);
  },
);

it.each(cases(["out.txt"]))("%s writes the default format to %s, which promises none", (command, name) => {
  const { status, stderr, text, piped } = written(command, name);
  expect([status, text]).toEqual([0, piped]);
  expect(stderr).not.toMatch(/--output/);
});

it.each(cases(["out.xlsx", "out.csv.gz"]))("%s refuses the binary name %s", (command, name) => {
  const { status, stderr, text } = written(command, name);
  expect([status, text]).toEqual([2, undefined]);
  expect(stderr).toMatch(/cannot write/);
});
