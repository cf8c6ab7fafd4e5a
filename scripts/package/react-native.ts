import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { HOUR, INVENTED_RUN, inventedDelays, inventedZenith } from "../support/invented-forecast.ts";
import { bundleWorker, ROOT, startWorker } from "../support/local-worker.ts";
import { publishDelays } from "../support/publish-invented.ts";
import type { Project } from "./project.ts";

/** In hermes-engine-cli. It has none for Linux on ARM. */
const HERMES: Readonly<Record<string, string>> = {
  "linux-x64": "linux64-bin/hermes",
  "darwin-x64": "osx-bin/hermes",
  "darwin-arm64": "osx-bin/hermes",
  "win32-x64": "win64-bin/hermes.exe",
};
/** Engines may round the last digit of exp, pow and the sines differently. */
const TOLERANCE = 1e-9;
const PLACE = { latitude: 47.4, longitude: 8.5, height: 408 };
const DATE = INVENTED_RUN + 3 * HOUR;

interface Outcome {
  readonly answers?: { readonly offline: { readonly zenith: { readonly model: string; readonly rangeError: number } } };
  readonly failure?: string;
}

/** Puts the app, with its own locked tools, in the project's folder `app`. */
export function installApp(project: Project): void {
  cpSync(join(ROOT, "scripts/package/app"), project.path("app"), { recursive: true });
  project.run("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"], project.path("app"));
}

/** Returns how far apart each pair of numbers is. Everything else must be equal. */
function differences(hermes: unknown, node: unknown, path: string): number[] {
  if (typeof hermes === "number" && typeof node === "number") {
    assert.ok(Math.abs(hermes - node) <= TOLERANCE, `${path} is ${hermes} in Hermes, and ${node} in Node.`);
    return [Math.abs(hermes - node)];
  }
  if (typeof hermes !== "object" || typeof node !== "object" || hermes === null || node === null) {
    assert.equal(hermes, node, `${path} is ${hermes} in Hermes, and ${node} in Node.`);
    return [];
  }
  assert.deepEqual(Object.keys(hermes).sort(), Object.keys(node).sort(), `${path} has other keys in Hermes.`);
  return Object.entries(node).flatMap(([key, value]) => differences(Reflect.get(hermes, key), value, `${path}.${key}`));
}

async function answersOfNode(project: Project): Promise<Outcome["answers"]> {
  const worker = await startWorker(bundleWorker(), { bucket: true });
  try {
    for (const run of [INVENTED_RUN - 24 * HOUR, INVENTED_RUN]) {
      await publishDelays(worker.bucket, inventedDelays({ run }));
    }
    const settings = JSON.stringify({ baseUrl: worker.url, place: PLACE, date: DATE });
    return (JSON.parse(project.run(project.node, ["app/on-node.mjs", settings])) as Outcome).answers;
  } finally {
    await worker.stop();
  }
}

/** Bundles app/session.mjs with Metro, both as it resolves today and as it did before it read `exports`. */
export async function checkReactNative(project: Project): Promise<void> {
  const expected = await answersOfNode(project);
  const { hydrostatic, wet } = inventedZenith(PLACE.latitude, PLACE.longitude, PLACE.height, DATE);
  assert.equal(expected?.offline.zenith.model, "forecast");
  // The invented atmosphere has a closed form, which its file keeps to about 1 mm.
  assert.ok(Math.abs(expected.offline.zenith.rangeError - hydrostatic - wet) < 1e-3);

  const platform = `${process.platform}-${process.arch}`;
  for (const resolution of ["with-exports", "without-exports"]) {
    const bundle = project.path(`${resolution}.js`);
    // Metro needs a newer Node than the package does.
    project.run(process.execPath, ["bundle.js", bundle, resolution], project.path("app"));
    if (!HERMES[platform]) {
      console.log(`Metro ${resolution}: bundled, but NOT RUN, since there is no Hermes for ${platform}.`);
      continue;
    }
    const hermes = project.path(`app/node_modules/hermes-engine-cli/${HERMES[platform]}`);
    const { answers, failure } = JSON.parse(project.run(hermes, ["-w", bundle])) as Outcome;
    assert.ok(answers, `The session failed in Hermes: ${failure}`);
    const apart = differences(answers, expected, "answers");
    const most = Math.max(...apart).toExponential(0);
    console.log(`Metro ${resolution}, in Hermes: ${apart.length} numbers differ from Node's by at most ${most}.`);
  }
}
