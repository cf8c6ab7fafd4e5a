import type { ForecastHeader } from "../../../forecast/file/header.ts";
import { toMinute } from "../../../support/wording.ts";
import { counted } from "../../layout.ts";

export function describeSpan({ times }: Pick<ForecastHeader, "times">): string {
  const [from, to] = [times[0], times[times.length - 1]].map(toMinute);
  return `${times.length === 1 ? from : `${from} to ${to}`}, ${counted(times.length, "step")}`;
}

export function describeSize({ byteLength }: Pick<ForecastHeader, "byteLength">): string {
  return `${(byteLength / 1e6).toFixed(1)} MB`;
}

/** What a command says when it has written a forecast file. */
export function describeWritten(path: string, header: ForecastHeader): string {
  return `Wrote ${path}: ${header.source}, ${describeSpan(header)}, ${describeSize(header)}.`;
}
