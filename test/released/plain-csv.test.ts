// The expected values are recordings of release 9efdca0.
import { expect, it } from "vitest";
import { tropo } from "../cli/tropo.ts";

it.each(["UTC,Q,Ns", "UTC,Q,ns", "GPST,Q,Ns"])("reads the refractivity under %s, which is not RTKLIB's", (names) => {
  const input = `${names},elevation,latitude,longitude,height\n2024-07-15T12:00Z,1,350,5,5,78,100\n`;
  const { stdout, status } = tropo("batch - --model crpl --json", { input });
  expect([status, JSON.parse(stdout).results[0].rangeError]).toEqual([0, 26.5108]);
});
