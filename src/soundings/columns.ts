// What the headers of a sounding's table mean.
import { headerWords } from "../formats/csv/header/words.ts";
import { findUnit, type Quantity, UNITS, type Unit } from "../query/quantities.ts";
import { listed, show } from "../support/wording.ts";
import { soundingError } from "./sounding.ts";

const GRAMS_PER_KILOGRAM: readonly Unit[] = [
  { symbol: "g/kg", scale: 1, offset: 0, spellings: ["gkg", "gperkg", "gkg1"] },
  { symbol: "kg/kg", scale: 1000, offset: 0, spellings: ["kgkg", "kgperkg", "kgkg1", "gg"] },
];
/** A difference of temperature, in which a kelvin is a degree Celsius. */
const DEGREES: readonly Unit[] = UNITS.temperature.map((unit) => ({ ...unit, offset: 0 }));
const M_UNITS: readonly Unit[] = [{ symbol: "M units", scale: 1, offset: 0, spellings: ["m", "munit", "munits"] }];

interface Meaning {
  /** Each is a header's words without its unit, joined. */
  readonly names: RegExp;
  /** The first is the default. Absent for a column of text. */
  readonly units?: readonly Unit[];
  /** The range of real values, in the first unit. Outside it, a number such as 999 marks a missing value. */
  readonly range?: readonly [number, number];
}

function numeric(names: RegExp, units: Quantity | readonly Unit[], min: number, max: number): Meaning {
  return { names, units: typeof units === "string" ? UNITS[units] : units, range: [min, max] };
}

const MEANINGS = {
  pressure: numeric(/^(?:air|atmospheric|static)?(?:p|pr?es|press|pressure|prs|druck)$/, "pressure", 0, 1150),
  geopotentialHeight: numeric(/^(?:geo?pot(?:ential)?(?:height|hgt|altitude)?|gph|gpm|hght)$/, "length", -500, 99_990),
  height: numeric(/^(?:h|z|hgt|height)(?:a?[ms]{1,2}l|abovesealevel)?$/, "length", -500, 99_990),
  trueHeight: numeric(
    /^(?:(?:geometric|true|gps)(?:height|alt|altitude)|alt|altitude)(?:a?[ms]{1,2}l|abovesealevel)?$/,
    "length",
    -500,
    99_990,
  ),
  temperature: numeric(/^(?:air|drybulb)?(?:t|te?mp|temperature|tdry|tair|tmpc)$/, "temperature", -98, 60),
  dewPoint: numeric(/^(?:td|dp|dwpt|dwpc|tdew|dew(?:point|pt)?(?:temp|temperature)?)$/, "temperature", -98, 60),
  dewPointDepression: numeric(/^(?:dpdp|dpd|dewpointdepression)$/, DEGREES, 0, 90),
  relativeHumidity: numeric(/^(?:rh|relh|(?:rel|relative)?hum(?:idity)?)$/, "percentage", 0, 105),
  vapourPressure: numeric(/^(?:e|(?:water)?vapou?r(?:pressure|press|pres))$/, "pressure", 0, 90),
  mixingRatio: numeric(/^(?:mixr|mr|(?:watervapou?r|humidity)?mixingratio)$/, GRAMS_PER_KILOGRAM, 0, 60),
  specificHumidity: numeric(/^(?:q|spfh|specifichumidity)$/, GRAMS_PER_KILOGRAM, 0, 60),
  refractivity: numeric(/^(?:n|(?:radio|total)?refractivity)$/, "refractivity", 0, 550),
  modifiedRefractivity: numeric(/^(?:m|modifiedrefractivity)$/, M_UNITS, 0, 20_000),
  latitude: numeric(/^(?:lat|latitude)$/, "angle", -90, 90),
  longitude: numeric(/^(?:lon|long|lng|longitude)$/, "angle", -360, 360),
  date: { names: /^(?:launch)?(?:date|datetime|timestamp|valid|epoch)(?:utc)?$/ },
  time: { names: /^(?:(?:launch|release)?time(?:utc)?|utc)$/ },
  station: { names: /^(?:station|site)(?:id|number)?$/ },
} as const satisfies Record<string, Meaning>;

export type ColumnName = keyof typeof MEANINGS;

export interface Column {
  readonly index: number;
  readonly header: string;
  /** Absent for a column of text. */
  readonly unit: Unit | undefined;
  readonly range: Meaning["range"];
  /** Words that follow the name and are no unit of it. */
  readonly unknownUnit?: string | undefined;
}

export type Columns = { [Name in ColumnName]?: Column };

/** Best first: a dew point has more digits than the relative humidity that is printed beside it. */
export const HUMIDITIES = [
  "dewPoint",
  "dewPointDepression",
  "relativeHumidity",
  "vapourPressure",
  "mixingRatio",
  "specificHumidity",
] as const;
export const HEIGHTS = ["geopotentialHeight", "height", "trueHeight"] as const;
const REFRACTIVITIES = ["refractivity", "modifiedRefractivity"] as const;

function unitOf(units: readonly Unit[], text: string): Unit | undefined {
  const spelling = text.toLowerCase().replace(/[\s_./()[\]-]|degrees?|north|east|[am]*[ms]sl|asl/g, "");
  if (spelling === "" || (spelling === "gpm" && units === UNITS.length)) return units[0];
  return units.find(({ spellings }) => spellings.includes(spelling));
}

/** The longest run of a header's first words that is a known name. What follows must be its unit, or stand in brackets. */
function columnOf(header: string, index: number, unitCell: string): [ColumnName, Column] | undefined {
  const { name: words, bracketed } = headerWords(header.slice(0, 120));
  for (let length = words.length; length > 0; length--) {
    const name = words.slice(0, length).join("");
    const found = Object.entries<Meaning>(MEANINGS).find(([, { names }]) => names.test(name));
    if (!found) continue;
    const [meaning, { units, range }] = found as [ColumnName, Meaning];
    const stated = [...words.slice(length), ...bracketed].join(" ") || unitCell;
    const unit = units && unitOf(units, stated);
    if (length < words.length && !unit) return undefined;
    return [meaning, { index, header, unit, range, unknownUnit: units && !unit ? stated : undefined }];
  }
  return undefined;
}

/** Of two headers with one meaning the first is taken, unless it is a single letter, such as a row number "n". */
export function recogniseColumns(headers: readonly string[], unitRow: readonly string[] = []): Columns {
  const columns: Columns = {};
  headers.forEach((header, index) => {
    const found = columnOf(header, index, unitRow[index] ?? "");
    if (!found) return;
    const [name, column] = found;
    if ((columns[name]?.header.length ?? 0) <= 1) columns[name] = column;
  });
  return columns;
}

export function firstOf<Name extends ColumnName>(columns: Columns, names: readonly Name[]): Name | undefined {
  return names.find((name) => columns[name]);
}

/** What kind of sounding these columns make, if any. The weather is preferred, because it gives the two parts. */
export function kindOf(columns: Columns): "weather" | "refractivity" | undefined {
  if (columns.pressure && columns.temperature && firstOf(columns, HUMIDITIES)) return "weather";
  return firstOf(columns, HEIGHTS) && firstOf(columns, REFRACTIVITIES) ? "refractivity" : undefined;
}

/** The columns that a sounding of this kind reads. @throws QueryError if the unit of one is not known. */
export function columnsFor(kind: "weather" | "refractivity", columns: Columns): Columns {
  const values: readonly (ColumnName | undefined)[] =
    kind === "weather" ? ["pressure", "temperature", ...HUMIDITIES] : [firstOf(columns, REFRACTIVITIES)];
  const names = [firstOf(columns, HEIGHTS), ...values, "latitude", "longitude", "date", "time", "station"] as const;
  const used: Columns = {};
  for (const name of names) {
    const column = name && columns[name];
    if (!column) continue;
    if (column.unknownUnit !== undefined) {
      const known = listed((MEANINGS[name] as Meaning).units?.map(({ symbol }) => symbol) ?? [], "or");
      throw soundingError(`The column ${show(column.header)} is in ${show(column.unknownUnit)}. Give it in ${known}.`);
    }
    used[name] = column;
  }
  return used;
}

/** Whether a line under the header states units, as in the University of Wyoming's text lists. */
export function isUnitRow(cells: readonly string[]): boolean {
  const quantities = ["length", "pressure", "temperature"] as const;
  return cells.some((cell) => quantities.some((quantity) => findUnit(quantity, cell.replace(/[()[\]]/g, ""))));
}
