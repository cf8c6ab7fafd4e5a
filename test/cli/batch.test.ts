// 25.4777 m is an independent implementation's figure for 5° at level D.
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { unpack } from "msgpackr/unpack";
import { describe, expect, it, vi } from "vitest";
import { forecastBytes } from "../support/forecasts.ts";
import { folder, shell, start, tropo } from "./tropo.ts";

const INPUT = "id,el\na,5\n";
const OUTPUT = /^id,el,rangeError,sigma,warnings,error\r\na,5,25\.4777,[\d.]+,,\r\n$/;
const contents = (cwd, name) => fs.readFileSync(join(cwd, name), "utf8");

describe("tropo batch", () => {
  it("says nothing on stderr when all is well, with --quiet", () => {
    const { stdout, stderr, status } = tropo("batch - --quiet", { input: INPUT });
    expect(stdout).toMatch(OUTPUT);
    expect([status, stderr]).toEqual([0, ""]);
  });

  it("says how it reads the file before the rows, by the flags' names", () => {
    const { stdout } = shell("tropo batch a.csv --el 90 2>&1", folder({ "a.csv": INPUT }));
    expect(stdout).toMatch(
      /^tropo: Read: elevation from "el" \(degrees\).*height 0.*"id".*overrides --elevation.*\nid,el,/s,
    );
  });

  it("counts the rows that each model answered for auto", () => {
    const input = "el,lat,lon\n5,48,11\n5,49,12\n5,48,\n";
    expect(tropo("batch - --model auto", { input }).stderr).toContain("Rows answered: 2 by climate and 1 by unb3m.");
    expect(tropo("batch - --model mops", { input }).stderr).not.toContain("Rows answered");
  });

  it("names each row's forecast run among the details, if the default model uses a forecast", () => {
    const cwd = folder({ "f.bin": forecastBytes() });
    const input = "el,date\n5,2026-12-20T03:00Z\n5,2020-01-01\n";
    const run = (flags, text = input) => tropo(`batch - --lat 45 --lon 15 ${flags}`, { cwd, input: text }).stdout;
    const reply = run("--model auto --details --forecast f.bin");
    expect(reply.split("\r\n")).toEqual([
      expect.stringMatching(/,model,forecastSource,forecastRun$/),
      expect.stringMatching(/,forecast,gfs,2026-12-20T00:00[:.0]*Z$/),
      expect.stringMatching(/,climate,,$/),
      "",
    ]);
    expect(run("--model auto --details --forecast f.bin", reply)).toBe(reply);
    for (const flags of [
      "--model auto --details",
      "--model mops --details --forecast f.bin",
      "--model auto --forecast f.bin",
    ]) {
      expect(run(flags)).not.toContain("forecastRun");
    }
  });

  it("keeps a doubt under --quiet", () => {
    const { stderr } = tropo("batch - --quiet --column height=agl", { input: "el,agl\n5,30" });
    expect(stderr).toMatch(/^tropo: The column "agl" seems to count from the ground[^\n]*\n$/);
  });

  it("gives advice that a shell takes as it stands", () => {
    const log = "# Fix,Provider\n# Status,Svid,ElevationDegrees\nFix,GPS\nStatus,7,5\n";
    const cwd = folder({ "a.csv": "el,GPS alt (ft)\n5,0", "b.csv": "el,`touch x` alt\n5,0", FILE: log });
    for (const name of ["a.csv", "b.csv"]) {
      const [, advice] = /Give (.*) if it does/.exec(tropo(`batch ${name}`, { cwd }).stderr);
      expect(shell(`tropo batch ${name} ${advice}`, cwd).stdout).toContain("5,0,25.4777");
    }
    const [filter] = /grep .* FILE/.exec(tropo("batch FILE", { cwd }).stderr);
    expect(shell(`${filter} | tropo batch -`, cwd).stdout).toContain(",5,25.4777");
    expect(fs.readdirSync(cwd)).toHaveLength(3);
  });

  it("reads and writes JSON Lines, with repeated markers and details", () => {
    const input = '{"el":5,"h":-999}\n{"el":5,"h":"M"}\n';
    expect(tropo("batch - --missing -999 --missing M", { input }).stdout).toMatch(
      /^(?:\{"rangeError":25\.4777,.*\}\n){2}$/,
    );
    const cwd = folder();
    tropo("batch - --model mops --lat 48 --details --output out.ndjson", { cwd, input: INPUT });
    expect(Object.keys(JSON.parse(contents(cwd, "out.ndjson")))).toEqual(
      expect.arrayContaining(["zenith", "mapping", "model"]),
    );
  });

  it("keeps failed rows, lists the first ten by line and exits with 1", () => {
    const { stdout, stderr, status } = tropo("batch - --lon 3", { input: `el\n5\n\n6\n${"2\n".repeat(1000)}` });
    expect(stdout.trimEnd().split("\n")).toHaveLength(1003);
    expect(stderr).toContain("Warning unused-input on 2 rows, first at line 2");
    expect(stderr).toContain("1,000 of 1,002 rows failed:\n  line 5: elevation is 2");
    expect(stderr.match(/^ {2}line/gm)).toHaveLength(10);
    expect(stderr).toContain("990 more rows");
    expect(status).toBe(1);
  });

  it("takes mappings and an encoding", () => {
    const input = Buffer.from("\xd3\xe3\xee\xeb\n5\n", "latin1");
    const { stdout } = tropo("batch - --encoding cp1251 --column elevation=Угол", { input });
    expect(stdout).toMatch(/^Угол,rangeError.*\r\n5,25\.4777/);
  });

  it("writes nothing for a file that it refuses, and names its own flag", () => {
    const { stdout, stderr, status } = tropo("batch - --json", { input: "angle\n5\n" });
    expect(stderr).toContain("--column elevation=NAME");
    expect([status, stdout]).toEqual([2, ""]);
  });

  it("reads and writes JSON and MessagePack", () => {
    const reply = { units: "m", failed: 0, results: [{ rangeError: 25.4777 }] };
    const input = '[{"el":5}]';
    expect(JSON.parse(tropo("batch -", { input }).stdout)).toMatchObject(reply);
    expect(JSON.parse(tropo("batch - --json", { input: "el" }).stdout).results).toEqual([]);
    expect(tropo("batch - --format csv", { input }).stdout).toMatch(/^elevation,rangeError.*\r\n5,25\.4777/);
    const cwd = folder();
    tropo("batch - --output out.msgpack", { cwd, input: INPUT });
    expect(unpack(fs.readFileSync(join(cwd, "out.msgpack")))).toMatchObject(reply);
  });

  it.each(["el,lat\n5,0\n", '{"el":5,"lat":0}\n'])(
    "answers a live pipe whose rows have no fix yet: %j",
    async (rows) => {
      const child = start("batch - --quiet");
      child.stdin.write(rows);
      expect(String((await once(child.stdout, "data"))[0])).toContain("rangeError");
    },
  );

  it("answers rows before its input ends, and ends quietly when its output is closed", async () => {
    const child = start("batch - --quiet");
    child.stdin.write(INPUT);
    expect(String((await once(child.stdout, "data"))[0])).toMatch(OUTPUT);
    child.stdout.destroy();
    await once(child.stdout, "close");
    child.stdin.write("b,2\n".repeat(100_000));
    expect(await Promise.all([text(child.stderr), once(child, "exit")])).toEqual(["", [0, null]]);
  });
});

describe("--output", () => {
  it("may name the input, through a link, and keeps its mode", () => {
    const cwd = folder({ "a.csv": INPUT });
    fs.chmodSync(join(cwd, "a.csv"), 0o640);
    fs.symlinkSync("a.csv", join(cwd, "link.csv"));
    expect(tropo("batch a.csv --output link.csv", { cwd }).status).toBe(0);
    expect(contents(cwd, "a.csv")).toMatch(OUTPUT);
    expect(fs.statSync(join(cwd, "a.csv")).mode & 0o777).toBe(0o640);
    expect(fs.lstatSync(join(cwd, "link.csv")).isSymbolicLink()).toBe(true);
    expect(fs.readdirSync(cwd).sort()).toEqual(["a.csv", "link.csv"]);
  });

  it("leaves the old file when the input turns out bad, or the new one does not fit", () => {
    const rows = `el,h\n${"5,0\n".repeat(20_000)}`;
    const cwd = folder({ "bad.csv": `${rows}el,h_ft\n5,0\n`, "good.csv": rows, "out.csv": "old" });
    expect(tropo("batch bad.csv --output out.csv", { cwd }).status).toBe(2);
    const full = shell("trap '' XFSZ; ulimit -f 64; tropo batch good.csv --quiet --output out.csv", cwd);
    expect([full.status, full.stderr]).toEqual([2, "tropo: Cannot write out.csv: file too large.\n"]);
    expect(contents(cwd, "out.csv")).toBe("old");
    expect(fs.readdirSync(cwd)).toHaveLength(3);
  });

  it.each(["SIGINT", "SIGTERM"])("leaves the old file and no other on %s", async (signal) => {
    const cwd = folder({ "out.csv": "old" });
    const child = start("batch - --output out.csv", { cwd });
    child.stdin.write(INPUT);
    await vi.waitFor(() => expect(fs.readdirSync(cwd)).toHaveLength(2), { timeout: 30_000 });
    child.kill(signal);
    expect(await once(child, "exit")).toEqual([null, signal]);
    expect(fs.readdirSync(cwd)).toEqual(["out.csv"]);
    expect(contents(cwd, "out.csv")).toBe("old");
  });

  it.each(["/dev/stdout", "/dev/fd/1"])("appends through %s, not replacing the shell's file", (device) => {
    const cwd = folder({ "a.csv": INPUT, log: "before\n" });
    shell(`tropo batch a.csv --output ${device} >> log`, cwd);
    expect(contents(cwd, "log")).toMatch(/^before\nid,el,rangeError/);
  });

  it.each(["batch a.csv --output book.XLSX", "batch a.csv --output out.csv.gz"])(
    "refuses a format that it cannot write, unless --format is given: %s",
    (line) => {
      const name = line.split(" ").at(-1);
      const cwd = folder({ "a.csv": INPUT, [name]: "old" });
      expect(tropo(line, { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining("cannot write") });
      expect(contents(cwd, name)).toBe("old");
      expect(tropo(`${line} --format csv`, { cwd }).status).toBe(0);
      expect(contents(cwd, name)).toContain("rangeError,sigma");
    },
  );

  it("writes into a named pipe", () => {
    const cwd = folder({ "a.csv": INPUT });
    expect(shell("mkfifo pipe; cat pipe & tropo batch a.csv --output pipe; wait", cwd).stdout).toMatch(OUTPUT);
    expect(fs.statSync(join(cwd, "pipe")).isFIFO()).toBe(true);
  });

  it.each([
    ["--output nowhere/b.csv", "Cannot write nowhere/b.csv: no such file or directory."],
    ["--output new/", "Cannot write new/: it is a folder."],
    ["--output .", "Cannot write .: it is a folder."],
    [">> a.csv", "The shell sends the output into a.csv, which is the input. Use --output."],
    ...(fs.existsSync("/dev/full") ? [["> /dev/full", "Cannot write the output: no space left on device."]] : []),
  ])("explains why %s fails", (rest, message) => {
    const { status, stderr } = shell(`tropo batch a.csv --quiet ${rest}`, folder({ "a.csv": INPUT }));
    expect([status, stderr]).toEqual([2, `tropo: ${message}\n`]);
  });
});
