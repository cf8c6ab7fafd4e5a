// A server on loopback that behaves as NOAA's do, and misbehaves on demand.
import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { inventedGfsFile } from "./invented-gfs.ts";

export interface GribFile {
  readonly bytes: Uint8Array;
  readonly inventory: string;
}

export interface SeenRequest {
  readonly path: string;
  readonly range: string | undefined;
}

export type Fault =
  | { readonly status: number; readonly headers?: Record<string, string> }
  /** 200 and the whole file. */
  | "range-ignored"
  /** Half of the body, and then the connection is closed. */
  | "cut-short"
  /** Half of the body, and then nothing. */
  | "stalled"
  | "no-reply"
  /** An inventory whose offsets are each a few bytes out. */
  | "shifted-offsets"
  /** An inventory in which each line has the next message's offset. */
  | "neighbours-offsets";

export interface RunOptions {
  /** Degrees. By default 10. */
  readonly spacing?: number;
  /** Of GFS, which settles the paths and the kind of relative humidity. By default 16. */
  readonly version?: GfsVersion;
  /** A factor on the precipitable water. */
  readonly water?: number;
}

type GfsVersion = 15 | 16 | 17;

export interface StandIn {
  readonly url: string;
  /** By path below the root. The inventory is served at the path with `.idx` added. */
  readonly files: Map<string, GribFile>;
  readonly requests: SeenRequest[];
  /** Asked before each reply, which waits for it. */
  faultFor: (request: SeenRequest) => Fault | undefined | Promise<Fault | undefined>;
  /** Of bodies, as far as the connection took them. */
  bytesSent: number;
  maxConnections: number;
  /** Adds steps of invented weather. Each file is made when it is first asked for. */
  addRun(run: number, steps: readonly number[], options?: RunOptions): void;
  /**
   * Adds a run every six hours, with both ends included, and by default with steps every three hours up to 12. Their
   * vapour is in turn 1 % under and over the truth, so that two runs differ at one instant, as real ones do.
   */
  addRuns(first: number, last: number, options?: RunOptions & { readonly steps?: readonly number[] }): void;
  stop(): Promise<void>;
}

const CHUNK_BYTES = 1 << 16;
const RUN_INTERVAL_MS = 21_600_000;

/** Written out apart from src/forecast/noaa, so that a mistake there is not repeated here. */
export function gfsPath(run: number, step: number, version: GfsVersion = 16): string {
  const [year, month, day, hour] = new Date(run).toISOString().split(/\D/);
  const [folder, hours] = [`gfs.${year}${month}${day}/${hour}`, String(1000 + step).slice(1)];
  if (version === 17) return `${folder}/products/atmos/grib2/0p25/gfs.t${hour}z.pres_a.0p25.f${hours}.grib2`;
  return `${folder}/${version === 16 ? "atmos/" : ""}gfs.t${hour}z.pgrb2.0p25.f${hours}`;
}

function lazyFile(make: () => GribFile): GribFile {
  let made: GribFile | undefined;
  const file = (): GribFile => {
    made ??= make();
    return made;
  };
  return {
    get bytes() {
      return file().bytes;
    },
    get inventory() {
      return file().inventory;
    },
  };
}

/** The start of the six hours that are passing now, or of those `age` runs before. */
export function recentRun(age: number): number {
  return (Math.floor(Date.now() / RUN_INTERVAL_MS) - age) * RUN_INTERVAL_MS;
}

function inventoryWith(inventory: string, fault: Fault | undefined): Uint8Array {
  const lines = inventory.split("\n").map((line) => line.split(":"));
  const filled = lines.filter((fields) => fields.length > 1);
  const offsets = [...new Set(filled.map((fields) => fields[1]))];
  for (const fields of filled) {
    if (fault === "shifted-offsets") fields[1] = String(Number(fields[1]) + 7);
    if (fault === "neighbours-offsets") fields[1] = offsets[offsets.indexOf(fields[1]) + 1] ?? fields[1];
  }
  return Buffer.from(lines.map((fields) => fields.join(":")).join("\n"));
}

/** Like S3, it answers anything but a single range with the whole file. */
function selectRange(bytes: Uint8Array, range: string | undefined, response: ServerResponse): Uint8Array {
  const match = /^bytes=(\d+)-(\d*)$/.exec(range ?? "");
  if (!match) return bytes;
  const first = Number(match[1]);
  const body = bytes.subarray(first, match[2] ? Number(match[2]) + 1 : undefined);
  response.statusCode = body.length > 0 ? 206 : 416;
  const span = body.length > 0 ? `${first}-${first + body.length - 1}` : "*";
  response.setHeader("content-range", `bytes ${span}/${bytes.length}`);
  return body;
}

export async function startStandIn(): Promise<StandIn> {
  async function reply(request: SeenRequest, response: ServerResponse): Promise<unknown> {
    const fault = await standIn.faultFor(request);
    if (fault === "no-reply") return;
    if (typeof fault === "object") return response.writeHead(fault.status, fault.headers).end();
    const file = standIn.files.get(request.path.replace(/\.idx$/, ""));
    if (!file) return response.writeHead(404).end();
    const whole = request.path.endsWith(".idx") ? inventoryWith(file.inventory, fault) : file.bytes;
    const body = selectRange(whole, fault === "range-ignored" ? undefined : request.range, response);
    response.setHeader("content-length", body.length);
    const end = fault === "cut-short" || fault === "stalled" ? body.length >> 1 : body.length;
    for (let at = 0; at < end && !response.destroyed; at += CHUNK_BYTES) {
      const chunk = body.subarray(at, Math.min(at + CHUNK_BYTES, end));
      standIn.bytesSent += chunk.length;
      await new Promise((written) => response.write(chunk, written));
    }
    if (fault === "cut-short") return response.destroy();
    return fault === "stalled" ? undefined : response.end();
  }

  let open = 0;
  const server = createServer(({ url = "/", headers }, response) => {
    const request = { path: url.slice(1), range: headers.range };
    standIn.requests.push(request);
    standIn.maxConnections = Math.max(standIn.maxConnections, ++open);
    response.on("close", () => open--);
    void reply(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const standIn: StandIn = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    files: new Map(),
    requests: [],
    faultFor: () => undefined,
    bytesSent: 0,
    maxConnections: 0,
    addRun(run, steps, { spacing = 10, version, water } = {}) {
      for (const step of steps) {
        const file = lazyFile(() => inventedGfsFile({ run, step, spacing, water, version: version === 17 ? 17 : 16 }));
        standIn.files.set(gfsPath(run, step, version), file);
      }
    },
    addRuns(first, last, { steps = [0, 3, 6, 9, 12], ...options } = {}) {
      for (let run = first; run <= last; run += RUN_INTERVAL_MS) {
        standIn.addRun(run, steps, { water: (run / RUN_INTERVAL_MS) % 2 === 0 ? 0.99 : 1.01, ...options });
      }
    },
    async stop() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
  return standIn;
}
