// In workerd itself, where a request whose client has gone is dropped without a word.
import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, expect, it, onTestFinished } from "vitest";
import { liveBytes } from "../../scripts/support/heap-watch.ts";
import { bundleWorker, startWorker } from "../../scripts/support/local-worker.ts";

/** Its reply repeats each note, and so takes 12 MB. */
const BODY = Buffer.from(`el,note\n${`5,${"x".repeat(4000)}\n`.repeat(3000)}`);
let bundle;
beforeAll(() => {
  bundle = bundleWorker();
});

async function start() {
  const { url, inspectorUrl, stop } = await startWorker(bundle, { inspector: true });
  onTestFinished(stop);
  const post = (body) => fetch(`${url}/v1/batch`, { method: "POST", body, headers: { "content-type": "text/csv" } });
  return {
    post,
    live: async () => liveBytes(await inspectorUrl(), async () => (await fetch(`${url}/v1/grids`)).text()),
    /** Sends the body, says that `more` bytes will follow, and reads nothing until it is told to. */
    async begin(more) {
      const socket = connect(Number(new URL(url).port), "127.0.0.1").on("error", () => {});
      onTestFinished(() => socket.destroy());
      await once(socket, "connect");
      const head = `POST /v1/batch HTTP/1.1\r\nhost: a\r\ncontent-type: text/csv\r\ncontent-length: ${BODY.length + more}`;
      await new Promise((sent) => socket.write(Buffer.concat([Buffer.from(`${head}\r\n\r\n`), BODY]), sent));
      return socket;
    },
  };
}

const headOf = async (socket) => String((await once(socket, "data"))[0]);

async function expectAnswered(response) {
  expect(response.status).toBe(200);
  expect((await response.text()).split("\n")).toHaveLength(3002);
}

it.each([
  ["pause their uploads", 2],
  ["do not read their replies", 0],
])("stays under 100 MB while twelve clients %s, and goes on answering", { timeout: 180_000 }, async (_, more) => {
  const { post, live, begin } = await start();
  await Promise.all(Array.from({ length: 12 }, () => begin(more)));
  await sleep(1000);
  expect(await live()).toBeLessThan(100e6);
  expect((await post("el\n5\n")).status).toBe(200);
  // Those that were waiting go first, and fall silent in their turn.
  await expect.poll(async () => (await post(BODY)).status, { timeout: 60_000 }).toBe(200);
});

it("lets an upload pause while there is room, and refuses it with Retry-After once there is none", async () => {
  const { post, begin } = await start();
  const patient = await begin(2);
  await sleep(4500);
  patient.write("5\n");
  expect(await headOf(patient)).toMatch(/^HTTP\/1.1 200/);
  await once(patient.destroy(), "close");

  const paused = [];
  for (let i = 0; i < 4; i++) paused.push(await begin(2));
  await sleep(1000);
  await expectAnswered(await post(BODY));
  expect(await Promise.race(paused.map(headOf))).toMatch(/^HTTP\/1.1 503.*retry-after: 5/is);
});

it("takes back the memory of requests whose clients have gone", async () => {
  const { post, begin } = await start();
  for (let round = 0; round < 2; round++) {
    const sockets = [];
    for (let i = 0; i < 4; i++) sockets.push(await begin(2 * round));
    await sleep(500);
    for (const socket of sockets) socket.resetAndDestroy();
    await expectAnswered(await post(BODY));
  }
});

it("answers some of many large batches that come at once, and tells the others when to try again", async () => {
  const { post } = await start();
  const statuses = await Promise.all(
    Array.from({ length: 12 }, async () => {
      const response = await post(BODY);
      await response.arrayBuffer();
      return `${response.status} ${response.headers.get("retry-after")}`;
    }),
  );
  expect(statuses.filter((status) => status === "200 null").length).toBeGreaterThanOrEqual(3);
  expect(statuses.filter((status) => !["200 null", "503 5"].includes(status))).toEqual([]);
});
