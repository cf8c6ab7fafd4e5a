// The built command's speed and memory on long CSV streams. Run `npm run build` first.
// With a number as its argument, it runs every kind of file at that many rows instead.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { COMMAND, PROBE, usageIn } from "../support/measured-command.ts";
import { atLeast, atMost, heading, report } from "./report.ts";
import { SYSTEM_ENV } from "./system-node.ts";

const SATELLITES = 25;
/** Far more epochs than the command remembers, so repeating them gives it no advantage. */
const BLOCK_ROWS = 100_000;
const HEADER = "time,satellite,elevation_deg,azimuth_deg,cn0_dbhz,latitude,height_m\r\n";

/** A car's log: every second a new time and place, and a row for each satellite. */
function drive(): string {
  const rows: string[] = [];
  for (let second = 0; second < BLOCK_ROWS / SATELLITES; second++) {
    const time = new Date(Date.UTC(2024, 2, 15, 9, 0, second)).toISOString();
    const place = `${(48.2 + second * 1.3e-4).toFixed(7)},${(400 + 200 * Math.sin(second / 300)).toFixed(2)}`;
    for (let satellite = 1; satellite <= SATELLITES; satellite++) {
      const elevation = 47 + 41 * Math.sin(satellite * 2.4 + second / 7000);
      const sky = `${elevation.toFixed(4)},${((satellite * 47.3 + second / 100) % 360).toFixed(2)}`;
      rows.push(
        `${time},G${String(satellite).padStart(2, "0")},${sky},${(30 + elevation / 5).toFixed(1)},${place}\r\n`,
      );
    }
  }
  return rows.join("");
}

interface Case {
  readonly name: string;
  readonly flags: readonly string[];
  readonly rewrite?: (csv: string) => string;
}

const PLAIN: Case = { name: "altshuler", flags: [] };
const OTHERS: readonly Case[] = [
  { name: "mops", flags: ["--model", "mops"] },
  { name: "climate", flags: ["--model", "climate", "--longitude", "16.4"] },
  { name: "decimal commas", flags: [], rewrite: (csv) => csv.replaceAll(",", ";").replaceAll(".", ",") },
  { name: "all cells quoted", flags: [], rewrite: (csv) => csv.replace(/[^,\r\n]+/g, '"$&"') },
];

async function countLines(output: AsyncIterable<Buffer>): Promise<number> {
  let lines = 0;
  for await (const chunk of output) for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
  return lines;
}

async function measure({ name, flags, rewrite = (csv): string => csv }: Case, wanted: number): Promise<void> {
  const blocks = Math.ceil(wanted / BLOCK_ROWS);
  const input = [Buffer.from(rewrite(HEADER)), ...Array<Buffer>(blocks).fill(Buffer.from(rewrite(drive())))];
  const started = performance.now();
  const child = spawn("node", ["--import", PROBE, COMMAND, "batch", "-", ...flags], { env: SYSTEM_ENV });
  const [[status], lines, messages] = await Promise.all([
    once(child, "close"),
    countLines(child.stdout),
    text(child.stderr),
    pipeline(input, child.stdin).catch(() => {}),
  ]);
  const seconds = (performance.now() - started) / 1000;
  const rows = blocks * BLOCK_ROWS;
  if (status !== 0 || lines !== rows + 1) throw new Error(`Status ${status} after ${lines} lines: ${messages}`);

  const used = usageIn(messages);
  const [rate, peak] = [Math.round(rows / seconds), Math.round(used.megabytes)];
  const figure = `${rate} rows a second (${Math.round(rows / used.cpuSeconds)} a CPU second)`;
  report(`${rows / 1e6} million rows, ${name}`, figure, atLeast(rate, 200_000));
  report("  peak memory", `${peak} MB`, atMost(peak, 200));
}

heading(
  `tropo batch on Node ${execFileSync("node", ["--version"], { env: SYSTEM_ENV, encoding: "utf8" }).trim()}, pipe to pipe`,
);
const only = Number(process.argv[2]);
for (const rows of only ? [only] : [1e6, 3e6]) await measure(PLAIN, rows);
for (const other of OTHERS) await measure(other, only || 1e6);
