import assert from "node:assert/strict";
import { readObject } from "../../src/query/text/read.ts";
import { answerAt } from "../../src/service/answer.ts";
import { prepareSite } from "../../src/service/site.ts";
import { StationNetwork } from "../../src/stations/network.ts";
import { readSinexTro } from "../../src/stations/sinex-tro.ts";
import { sinexText } from "../support/sinex-text.ts";
import type { Target } from "./run.ts";

const NOON = Date.UTC(2024, 1, 4, 12);
const PLACE = { latitude: 48.2, longitude: 16.4, height: 200 };
const FILE = sinexText(
  [
    { name: "AAAA00AUT", ...PLACE, delayAt: (): number => 2.35 },
    { name: "BBBB00AUT", ...PLACE, latitude: 48.5, delayAt: (): number => 2.34 },
  ],
  [NOON, NOON + 3_600_000],
);
const FRAGMENTS = [
  ..."0159 .-+*:e\n\t",
  "\r\n",
  "NaN",
  "1e999",
  "-999.0",
  "TRODRY TROWET",
  "\n%=TRO 0.01\n",
  "\n+SITE/ID\n AAAA00AUT 16 24 0.0 48 12 0.0 200.0\n-SITE/ID\n",
  "\n+SITE/ECCENTRICITY\n AAAA00AUT UNE 1e9\n-SITE/ECCENTRICITY\n",
];

export const SINEX_TARGETS: readonly Target[] = [
  {
    name: "SINEX_TRO",
    input: (random) => random.mutateText(FILE, FRAGMENTS),
    run(text): void {
      const stations = new StationNetwork(readSinexTro(String(text)).flatMap((solution) => solution.stations));
      const fields = readObject({ model: "climate", elevation: 90, ...PLACE, date: NOON + 600_000 });
      const { rangeError, sigma } = answerAt(fields, prepareSite(fields, { stations }));
      assert.ok(rangeError > 2 && rangeError < 2.8 && sigma > 0 && sigma < 0.2, `${rangeError} ± ${sigma}`);
    },
  },
];
