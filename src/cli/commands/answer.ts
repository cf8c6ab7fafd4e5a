import { encodeAnswer } from "../../formats/encode.ts";
import { roundAnswer } from "../../formats/wire.ts";
import { answerAt } from "../../service/answer.ts";
import { needOf } from "../../service/data.ts";
import type { Answer } from "../../service/results.ts";
import { prepareSite } from "../../service/site.ts";
import { suggest } from "../../support/spelling.ts";
import { show } from "../../support/wording.ts";
import { CommandData } from "../data.ts";
import { CommandError } from "../failure.ts";
import type { Flags } from "../flags.ts";
import { writeWhole } from "../io/output.ts";
import { describeInput, describeOrigin, labelled } from "../layout.ts";

function readable(answer: Answer): string {
  const { units, level, refractivity, zenith, mapping, gradient, base, position } = answer;
  return labelled([
    [
      "Range error",
      `${answer.rangeError} ${units} (subtract it from the measured range, unless your engine applies its own model)`,
    ],
    ["Sigma", `${answer.sigma} ${units}`],
    ["Delay", `${answer.delayNs} ns`],
    ["Model", `${answer.model}, ${answer.method}${level ? `, level ${level}` : ""}`],
    ["Forecast", describeOrigin(answer.forecast)],
    ["Refractivity", refractivity === undefined ? undefined : `${refractivity} N units`],
    ["Zenith delay", zenith && `${zenith.hydrostatic} ${units} hydrostatic, ${zenith.wet} ${units} wet`],
    ["Mapping", mapping && `${mapping.hydrostatic} hydrostatic, ${mapping.wet} wet`],
    ["Gradient", gradient && `${gradient.north} ${units} north, ${gradient.east} ${units} east`],
    ["Base station", base && `${base.distance} ${units} away, with a weight of ${base.weight}`],
    [
      "Position",
      position && `${position.latitude}°, ${position.longitude}°, ${position.height} ${units} above sea level`,
    ],
    ["Input", describeInput(answer.input)],
    ...answer.warnings.map((warning) => ["Warning", warning.detail] as const),
  ]);
}

/** `words` are the arguments that belong to no flag. */
export async function runAnswer(words: readonly string[], flags: Flags): Promise<void> {
  if (words.length > 0) {
    const hint = suggest(words[0], ["batch", "table", "series", "models", "forecast"]) || " See tropo --help.";
    throw new CommandError(`${show(words[0])} is neither a command nor the value of a flag.${hint}`);
  }
  const { fields, format } = flags.read([]);
  const data = await CommandData.open(flags);
  await data.load([needOf(fields, data)]);
  const answer = answerAt(fields, prepareSite(fields, data));
  data.report();
  await writeWhole(undefined, format, format ? encodeAnswer(answer, format) : readable(roundAnswer(answer)));
}
