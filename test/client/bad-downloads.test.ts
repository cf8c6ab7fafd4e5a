import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { afterAll, beforeAll, beforeEach, expect, it } from "vitest";
import { createClient, GridError, ServiceError } from "../../src/client/index.ts";
import { decodeGrid } from "../../src/grid/decode.ts";
import { encodeGrid } from "../../src/grid/encode.ts";
import { gridBytes } from "../support/grids.ts";
import { memoryStorage } from "./storage.ts";

const OLD = gridBytes("altshuler");
const NEW = encodeGrid({ ...decodeGrid(OLD), note: "a later release" });
const hashOf = (bytes) => createHash("sha256").update(bytes).digest("hex");
const flipped = NEW.map((byte, i) => (i === 5000 ? byte ^ 1 : byte));

let listing;
let sendFile;
let downloads;
let options;

function publish(bytes, change) {
  listing = {
    model: "altshuler",
    url: "/file",
    bytes: bytes.length,
    sha256: hashOf(bytes),
    formatVersion: 1,
    ...change,
  };
  sendFile = (response) => response.end(bytes);
}

const server = createServer((request, response) => {
  if (request.url === "/v1/grids") return response.end(JSON.stringify({ grids: [listing] }));
  downloads++;
  sendFile(response);
});

beforeAll(() => once(server.listen(0, "127.0.0.1"), "listening"));
afterAll(() => {
  server.closeAllConnections();
  server.close();
});
beforeEach(async () => {
  options = { baseUrl: `http://127.0.0.1:${server.address().port}`, storage: memoryStorage(), retries: 0 };
  publish(OLD);
  await createClient(options).grid();
  downloads = 0;
});

const storedHash = async () =>
  (await createClient({ ...options, fetch: () => Promise.reject(new Error("offline")) }).grid()).sha256;

it.each([
  [
    "is cut off",
    (r) => r.writeHead(200, { "content-length": NEW.length }).write(NEW.subarray(0, 9000), () => r.destroy()),
  ],
  ["ends early", (r) => r.end(NEW.subarray(0, 9000))],
  ["stalls", (r) => r.write(NEW.subarray(0, 9000))],
  ["is corrupt", (r) => r.end(flipped)],
  ["is another good grid", (r) => r.end(encodeGrid({ ...decodeGrid(OLD), note: "another release" }))],
  ["is a login page", (r) => r.end("<html>")],
  ["is missing", (r) => r.writeHead(404).end()],
])("keeps the old grid when the download %s", async (_name, send) => {
  publish(NEW);
  sendFile = send;
  const client = createClient({ ...options, timeoutMs: 1000 });
  await expect(client.updateGrid()).rejects.toThrow(ServiceError);
  expect([(await client.grid()).sha256, await storedHash()]).toEqual([hashOf(OLD), hashOf(OLD)]);
});

it("keeps the old grid when the manifest vouches for a corrupt one, a newer format or another host", async () => {
  publish(flipped);
  await expect(createClient(options).updateGrid()).rejects.toThrow(/checksum/);
  publish(NEW, { formatVersion: 2 });
  await expect(createClient(options).updateGrid()).rejects.toThrow(GridError);
  publish(NEW, { url: "file" });
  await expect(createClient(options).updateGrid()).rejects.toThrow(/not a path/);
  expect(await storedHash()).toBe(hashOf(OLD));
});

it("tries a damaged download again, and then uses the new grid from storage", async () => {
  publish(NEW);
  sendFile = (response) => response.end(downloads === 1 ? flipped : NEW);
  expect((await createClient({ ...options, retries: 1 }).updateGrid()).sha256).toBe(hashOf(NEW));
  expect(await storedHash()).toBe(hashOf(NEW));
  publish(OLD);
  await createClient(options).updateGrid();
  expect([await storedHash(), options.storage.items.size]).toEqual([hashOf(OLD), 2]);
});

it("keeps the old grid when the write to storage is cut short, and stores the new one later", async () => {
  publish(NEW);
  const { setItem } = options.storage;
  options.storage.setItem = (key, value) => setItem(key, value.slice(0, 1000));
  const client = createClient(options);
  expect(await client.updateGrid()).toMatchObject({ sha256: hashOf(NEW), stored: false });
  expect(await storedHash()).toBe(hashOf(OLD));
  options.storage.setItem = setItem;
  expect((await client.updateGrid()).stored).toBe(true);
  expect([await storedHash(), downloads]).toEqual([hashOf(NEW), 1]);
});

it.each([
  ["cut short", (text) => text.slice(0, 5000)],
  ["altered", (text) => `${text.slice(0, 5000)}AAAAAAAA${text.slice(5008)}`],
  ["something else", () => "null"],
])("fetches again when storage is %s", async (_name, damage) => {
  for (const [key, text] of options.storage.items) options.storage.items.set(key, damage(text));
  expect((await createClient(options).grid()).sha256).toBe(hashOf(OLD));
  expect([downloads, await storedHash()]).toEqual([1, hashOf(OLD)]);
});

it("works, and says that nothing is stored, when storage throws", async () => {
  const fail = () => {
    throw new Error("QuotaExceededError");
  };
  expect((await createClient({ ...options, storage: { getItem: fail, setItem: fail } }).grid()).stored).toBe(false);
});
