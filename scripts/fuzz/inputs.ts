import { MODELS } from "../../src/models/registry.ts";
import { PARAMETERS, type Parameter } from "../../src/query/parameters.ts";
import type { Random } from "./random.ts";

export const TEXT_FRAGMENTS = [
  ..."0123456789.,+-−eE°'\"/:% &=TZNSW\t\n\0",
  ..."ft km rad K Pa 1e308 1e-320 NaN Infinity %FF __proto__ constructor 000 Mar pm 24:00 😀".split(" "),
];

export const DATES = [
  ..."2024-03-15T12:00:00.5+01:00 20240315 2024/02/29 15.03.2024 13/04/2024 1710504000 1710504000000 2024-366".split(
    " ",
  ),
  ..."15 Mar 2024|Fri, March 15, 2024 1:05 pm|20241231T235960Z|2199-12-31 23:59".split("|"),
];

/** The ends of every range, where arithmetic is likeliest to fail. */
const EDGES = MODELS.flatMap((model) => [...model.elevation, ...model.height]).concat(
  4572,
  5572,
  9000,
  1e-9,
  -0.5,
  89.9999999,
);

function valueFor(parameter: Parameter, random: Random): string | number {
  if (parameter.kind === "choice") return random.pick(parameter.choices);
  if (parameter.kind === "date") return random.pick(DATES);
  if (parameter.kind !== "number" || random.oneIn(2)) return parameter.example;
  if (random.oneIn(2)) return random.pick(parameter.range ?? EDGES);
  const [min, max] = parameter.range ?? (parameter.name === "elevation" ? [-1, 90] : [-500, 20_000]);
  return min + (random.below(1e6) / 1e6) * (max - min);
}

const SHAPES = [
  "",
  "latitude season",
  "latitude longitude height date",
  "latitude longitude height heightReference month units",
  "latitude longitude pressure temperature humidity",
  "latitude longitude height pressure temperature dewPoint",
  "latitude longitude height pressure",
  "latitude longitude zenithDelay",
  "latitude pressure zenithDelay",
  "height groundHeight refractivity",
  "x y z date method",
  "azimuth latitude longitude date",
  "latitude longitude baseDelay baseLatitude baseLongitude baseHeight",
].map((shape) => `elevation model elevationType ${shape}`.split(" "));

/** Mostly queries that could be right, so that the models are reached and not only the checks. */
export function someQuery(random: Random): Record<string, string | number> {
  const shape = random.pick(SHAPES);
  // One query in three has a parameter too many or too few.
  const odd = random.oneIn(3) ? random.pick(PARAMETERS) : undefined;
  const chosen = PARAMETERS.filter((parameter) => shape.includes(parameter.name) !== (parameter === odd));
  const query = Object.fromEntries(chosen.map((parameter) => [parameter.name, valueFor(parameter, random)]));
  // Few models take a base station, so most such queries would stop at the model's name.
  return "baseDelay" in query && !random.oneIn(4) ? { ...query, model: "climate" } : query;
}
