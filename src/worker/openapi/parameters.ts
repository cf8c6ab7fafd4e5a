import { BATCH_FORMATS, FORMATS } from "../../formats/format.ts";
import { NAMED_MODELS } from "../../models/registry.ts";
import { PARAMETERS, type Parameter } from "../../query/parameters.ts";
import { DEFAULT_ELEVATIONS, DEFAULT_HEIGHTS } from "../../service/table.ts";
import { listed } from "../../support/wording.ts";
import { arrayOf, oneWordOf, type Schema, text } from "./schema.ts";

function describe({ name, description, aliases }: Parameter): string {
  const sentences = [description];
  if (name === "elevation" || name === "height") {
    const ranges = NAMED_MODELS.map((model) => `${model.name} ${model[name].join(" to ")}`);
    sentences.push(`Range${name === "height" ? " in metres" : ""}: ${ranges.join("; ")}.`);
  }
  if (aliases) sentences.push(`Also accepted as ${listed(aliases, "or")}.`);
  return sentences.join(" ");
}

function valueSchema(parameter: Parameter): Schema {
  switch (parameter.kind) {
    case "number":
      return { type: "number", minimum: parameter.range?.[0], maximum: parameter.tolerated ?? parameter.range?.[1] };
    case "choice":
      return oneWordOf(parameter.choices);
    case "month":
      return { type: "integer", minimum: 1, maximum: 12 };
    case "date":
      return text();
  }
}

/** The properties of a query object, from the same table of parameters that validates one. */
export function queryProperties(): Record<string, Schema> {
  return Object.fromEntries(
    PARAMETERS.map((parameter) => [
      parameter.name,
      { ...valueSchema(parameter), description: describe(parameter), examples: [parameter.example] },
    ]),
  );
}

export function inQuery(name: string, description: string, schema: Schema, more?: Schema): Schema {
  return { name, in: "query", description, schema, ...more };
}

/**
 * A viewer fills its form with every example it finds, and all of them together would conflict.
 * So only `prefilled` get one; the others show theirs in the description.
 */
export function queryParameters(
  elevation: "required" | "optional" | "absent",
  prefilled: readonly string[],
  formats: readonly string[] = FORMATS,
): Schema[] {
  const parameters = PARAMETERS.filter(({ name }) => name !== "elevation" || elevation !== "absent").map(
    (parameter) => {
      const { name, example } = parameter;
      const filled = prefilled.includes(name);
      const description = describe(parameter) + (filled || parameter.kind === "choice" ? "" : ` Example: ${example}`);
      const required = name === "elevation" && elevation === "required";
      return inQuery(name, description, valueSchema(parameter), { required, example: filled ? example : undefined });
    },
  );
  return [
    ...parameters,
    inQuery("format", "The reply's format. It overrides Accept, which is weighed by RFC 9110.", oneWordOf(formats)),
  ];
}

export function axisParameters(): Schema[] {
  const heights = `${DEFAULT_HEIGHTS.m}, or ${DEFAULT_HEIGHTS.ft} in feet; with height, ECEF or weather, that one height`;
  return [
    inQuery("elevations", `Degrees, as start:stop:step or a comma list. Default ${DEFAULT_ELEVATIONS}.`, text(), {
      example: "5,10,30,90",
    }),
    inQuery("heights", `As start:stop:step or a comma list. Default ${heights}.`, text(), { example: "0:3000:1000" }),
  ];
}

export function batchParameters(): Schema[] {
  const column =
    "The header, or the key of JSON rows, that holds the elevation; empty if none does. " +
    "Any parameter can be mapped, as column.PARAMETER=HEADER. A date may take several: column.date=week+tow.";
  return [
    ...queryParameters("optional", [], BATCH_FORMATS),
    inQuery("column.elevation", column, text()),
    inQuery("missing", "A value that means absent, such as -999. May be repeated.", arrayOf(text())),
    inQuery("ignore", "Keys of JSON rows, or headers, that are not read, with commas between.", text()),
    inQuery("details", "Adds the zenith delays, the mapping factors and the model to each row.", { type: "boolean" }),
  ];
}
