import { applyDefaults } from "../../../query/defaults.ts";
import { Fields } from "../../../query/fields.ts";
import { parameterNamed } from "../../../query/parameters.ts";
import type { ParameterName } from "../../../query/query.ts";
import { inputsOf } from "../../../query/resolve/inputs.ts";
import { resolveSite } from "../../../query/resolve/site.ts";
import { listed, show } from "../../../support/wording.ts";
import { fullRow, nameOf, unsetInputs } from "../../reading/reading.ts";
import { mapping, type Option } from "../../reading/syntax.ts";
import { RowFields } from "../rows/fields.ts";
import type { ColumnPlan } from "./columns.ts";
import { DateCandidates, NAMED_CLOCK } from "./date-candidates.ts";
import { doubtOfDate, isBareCount } from "./doubts.ts";
import { mappingText } from "./mappings.ts";
import { type Column, uses } from "./table.ts";
import { isAboutValue, mentioned } from "./words.ts";

// Words only propose a mapping. It is advised if the first row, read with it, gets past the model's checks.

export interface Advice {
  readonly sentence: string;
  /** The mappings that it offers, and the columns that they would read. */
  readonly options: readonly Option[];
  readonly columns: readonly Column[];
  /** The answers are probably wrong without it. */
  readonly isDoubt: boolean;
}

/** The parameters of one piece of advice, each with a test of its column's words. */
type Proposal = readonly (readonly [ParameterName, Pick<RegExp, "test">?])[];

/** A name, with none but words that leave its meaning alone: no dew point is advised as the temperature. */
function only(name: string): RegExp {
  const plain =
    "hourly|air|station|stn|surface|outside|outdoor|ambient|atmospheric|2 ?m|[cfk]|deg|°|%|pct|[hk]? ?pa|mb|mbar|in ?hg";
  return new RegExp(`^(?:(?:${plain}) )*(?:${name})(?: (?:${plain}))*$`);
}

const axis = (letter: string): RegExp => new RegExp(`^(?=.*\\b(?:pos|position|ecef|rx)\\b).*\\b${letter}\\b`);
const mentions = (name: ParameterName): Pick<RegExp, "test"> => ({ test: (text) => mentioned(text) === name });
const PRESSURE = ["pressure", only("press?|pressure|qfe")] as const;
const TEMPERATURE = ["temperature", only("(?:dry bulb )?temp(?:erature)?")] as const;

/** In each list, the first that works is advised. */
const PROPOSALS: readonly (readonly Proposal[])[] = [
  [
    [
      ["x", axis("x")],
      ["y", axis("y")],
      ["z", axis("z")],
    ],
    [["height", mentions("height")]],
    [["height", /^elev(?:ation)?$/]],
  ],
  [[["latitude", mentions("latitude")]]],
  [[["longitude", /longitude|\blo?ng?\b|\blong$/]]],
  [[["elevation", /^(?:sat|sv|satellite) ?el(?:ev(?:ation)?)?\b|\belev(?:ation)? (?:angle|deg)/]]],
  [
    [PRESSURE, TEMPERATURE, ["humidity", only("(?:rel |relative )?hum(?:idity)?|rh|relh")]],
    [PRESSURE, TEMPERATURE, ["dewPoint", only("dew ?point(?: temp(?:erature)?)?")]],
    [PRESSURE],
  ],
  // No header proposes it, but a column that the user has mapped may lack its unit.
  [[["zenithDelay"]]],
];

/** What the values may be in where a header does not say. Inches of mercury go with °F. */
const GUESSES: readonly Partial<Record<ParameterName, string>>[] = [
  {},
  { pressure: "[inHg]", temperature: "[F]", dewPoint: "[F]" },
  { temperature: "[F]", dewPoint: "[F]" },
  { pressure: "[Pa]" },
  { temperature: "[K]", dewPoint: "[K]" },
  { pressure: "[Pa]", temperature: "[K]", dewPoint: "[K]" },
  { zenithDelay: "[mm]" },
];

const WORDS: Partial<Record<ParameterName, string>> = {
  pressure: "the station's pressure, not reduced to sea level",
  temperature: "the air's temperature",
};

const DATE = parameterNamed("date");
/** Two clocks that are further apart than this cannot both be UTC. */
const MAX_DISAGREEMENT = 10 * 60_000;
const MAX_TRIED = 4;

class Adviser {
  private readonly plan: ColumnPlan;
  private readonly separator: string;
  private readonly complaints: ReadonlySet<string>;
  /** What the model would use and no column gives, even if a default does; and what it fails on. */
  private readonly wanted: ReadonlySet<string>;

  constructor(plan: ColumnPlan, separator: string) {
    const { columns, rules } = plan;
    this.plan = plan;
    this.separator = separator;
    this.complaints = this.complaintsWith(columns);
    const model = rules.defaults.has("model") ? new Fields().with("model", rules.defaults.model) : new Fields();
    const row = fullRow(
      columns.map((column) => plan.sourceOf(column)),
      model,
    );
    // A month may have the rest of its date beside it.
    const partial = [...(row.hasAny("time") ? ["date"] : []), ...(row.has("elevation") ? [] : ["elevation"])];
    this.wanted = new Set([...unsetInputs(row).map(({ name }) => name), ...this.complaints, ...partial]);
  }

  private read(columns: readonly Column[]): Fields {
    const { headers, rules, table } = this.plan;
    return new RowFields(columns, headers, this.separator, rules.missing).read(table.sample);
  }

  /** The parameters that the first row fails on, and the codes of its warnings that the weather is unlikely. */
  private complaintsWith(columns: readonly Column[]): Set<string> {
    const row = this.read(columns);
    applyDefaults(row, this.plan.rules.defaults);
    // No forecast is loaded yet, and the other models check the same things.
    if (row.model && "data" in inputsOf(row.model).model) row.model = "auto";
    const codes = resolveSite(row, {})?.warnings.map(({ code }) => code) ?? [];
    return new Set([
      ...row.faults.map((fault) => fault.parameter),
      ...codes.filter((code) => /^(?:pressure|temperature)-/.test(code)),
    ]);
  }

  private isMapped(name: ParameterName): boolean {
    return this.plan.rules.mappings.some(({ parameter }) => parameter.name === name);
  }

  /** The column that gives the parameter now, and then the first few whose words suit it. */
  private candidates([name, words]: Proposal[number]): number[] {
    const { columns, rules, texts, headers, isIgnored } = this.plan;
    const present = this.plan.columnOf(name);
    if (!words || this.isMapped(name)) return present ? [present.index] : [];
    // A column named elevation may be the site's where a default gives the angle.
    const yields = ({ parameter }: Column): boolean =>
      parameter.name === "elevation" && rules.defaults.has("elevation") && !this.isMapped("elevation");
    const isFree = (index: number): boolean => columns.every((column) => !uses(column, index) || yields(column));
    const suits = (text: string): boolean => words.test(text) && (name === "elevation" || !isAboutValue(text));
    const found = texts.flatMap((text, i) => (suits(text) && isFree(i) && !isIgnored(headers[i]) ? [i] : []));
    return [...(present ? [present.index] : []), ...found.slice(0, MAX_TRIED)];
  }

  private works(tried: readonly Column[]): boolean {
    const isTried = (name: string): boolean => tried.some(({ parameter }) => parameter.name === name);
    const taken = tried.flatMap(({ indexes }) => indexes);
    const kept = this.plan.columns.filter(({ parameter, index }) => !isTried(parameter.name) && !taken.includes(index));
    const row = this.read(tried);
    if (tried.some(({ refusal, doubt, parameter }) => refusal || doubt || !row.has(parameter.name))) return false;
    return [...this.complaintsWith([...kept, ...tried])].every((each) => this.complaints.has(each) && !isTried(each));
  }

  /** A unit that the header states is not overruled. */
  private trial(name: ParameterName, index: number, guess = ""): Column {
    const plain = this.plan.mapped(parameterNamed(name), [index]);
    return plain.unit || plain.qualifier || guess === "" ? plain : this.plan.mapped(plain.parameter, [index], guess);
  }

  /** `doubt` says what is wrong as things stand. */
  private offer(columns: readonly Column[], doubt?: string): Advice {
    const { plan } = this;
    const options = columns.map(({ parameter, indexes, stated }) =>
      mapping(parameter.name, mappingText(indexes, plan.headers, stated)),
    );
    const claims = columns.map((column) => {
      const { name } = column.parameter;
      const instant = column.time && this.read([column]).date;
      const first = instant === undefined ? "" : `, first ${new Date(instant).toISOString()}`;
      return `${nameOf(plan.sourceOf(column))} holds ${WORDS[name] ?? name} (${plan.describe(column)}${first})`;
    });
    const sentence = `Give ${plan.rules.syntax(...options)} if ${listed(claims, "and")}.`;
    return { sentence: doubt ? `${doubt}. ${sentence}` : sentence, options, columns, isDoubt: doubt !== undefined };
  }

  /** For a local time, whose offset only the user knows. */
  private askOffset(column: Column, doubt?: string): Advice {
    const { plan } = this;
    const option = plan.option(DATE, column.indexes, "[UTC+H]");
    const sentence = `To read the local time in ${nameOf(plan.sourceOf(column))}, map it as ${option}, with its offset in place of +H.`;
    const options = [mapping("date", mappingText(column.indexes, plan.headers))];
    return { sentence: doubt ? `${doubt}. ${sentence}` : sentence, options, columns: [], isDoubt: doubt !== undefined };
  }

  advise(proposal: Proposal): Advice | undefined {
    const names = proposal.map(([name]) => name);
    if (!names.some((name) => this.wanted.has(name === "x" ? "height" : name))) return undefined;
    const [firsts, ...others] = proposal.map((part) => this.candidates(part));
    if (others.some(({ length }) => length === 0)) return undefined;
    for (const first of firsts) {
      const chosen = [first, ...others.map(([index]) => index)];
      for (const guesses of GUESSES) {
        const tried = names.map((name, i) => this.trial(name, chosen[i], guesses[name]));
        if (this.works(tried)) return this.offer(tried);
      }
    }
    return undefined;
  }

  /** The first of several dates that works, or else a local one. */
  private chooseDate(tried: readonly Column[], doubt?: string): Advice | undefined {
    const good = tried.find((column) => !doubtOfDate(this.plan, column) && this.works([column]));
    if (good) return this.offer([good], doubt);
    const local = tried.find(
      (column) => column.otherClock && this.works([{ ...column, refusal: undefined, doubt: undefined }]),
    );
    return local && this.askOffset(local, doubt);
  }

  /** Every date that the columns could give, each with its time of day if there is one. Named clocks come first. */
  private dates(found: DateCandidates): Column[] {
    const { plan } = this;
    const tried = found.all().flatMap((indexes) => {
      const day = plan.mapped(DATE, indexes);
      const times = found.timesFor(day);
      if (times.length > 0) return times.map((time) => plan.mapped(DATE, [...indexes, ...time]));
      return plan.sampleDate(day) === undefined ? [plan.mapped(DATE, indexes, "[yyyymmddhh]")] : [day];
    });
    const isNamed = ({ indexes }: Column): boolean => indexes.every((index) => NAMED_CLOCK.test(plan.texts[index]));
    // Beside a column of UTC, even an empty one, a bare count is probably the time since the device started.
    const hasUtc = plan.texts.some((text) => /\butc\b/.test(text) && !/off?s/.test(text));
    const counts = hasUtc ? [] : tried.filter((column) => isBareCount(plan, column));
    const others = tried.filter((column) => !isBareCount(plan, column));
    return [...others.filter(isNamed), ...others.filter((column) => !isNamed(column)), ...counts];
  }

  adviseDate(): Advice | undefined {
    const { plan } = this;
    if (!this.wanted.has("date")) return undefined;
    const found = new DateCandidates(plan);
    const present = plan.columnOf("date");
    if (!present || this.complaints.has("date")) {
      const stamp = present && !present.stated ? [plan.mapped(DATE, present.indexes, "[yyyymmddhh]")] : [];
      return this.chooseDate(this.isMapped("date") ? stamp : [...stamp, ...this.dates(found)]);
    }
    const subject = `The ${plan.table.noun} ${nameOf(plan.sourceOf(present))}`;
    const times = found.timesFor(present);
    if (times.length > 0) {
      const tried = times.map((time) => plan.mapped(DATE, [...present.indexes, ...time], present.stated));
      const doubt = `${subject} gives only the day, so each row is answered for 00:00 UTC, without ${show(plan.headers[times[0][0]])}`;
      return (
        this.chooseDate(tried, doubt) ?? {
          sentence: `${doubt}.`,
          options: [mapping("date")],
          columns: [],
          isDoubt: true,
        }
      );
    }
    return this.rivalOf(present, found, subject);
  }

  /** A column of UTC that tells another time than the one which is read, and which names no clock. */
  private rivalOf(present: Column, found: DateCandidates, subject: string): Advice | undefined {
    const { plan } = this;
    const instant = plan.sampleDate(present);
    if (instant === undefined || present.time?.clock !== undefined || present.qualifier || present.stated)
      return undefined;
    if (!plan.texts.some((text, index) => NAMED_CLOCK.test(text) && !plan.isRead(index))) return undefined;
    const rivals = this.dates(found).filter(
      (rival) =>
        (rival.time?.clock !== undefined || rival.time?.kind === "week") &&
        Math.abs((plan.sampleDate(rival) ?? instant) - instant) > MAX_DISAGREEMENT,
    );
    return this.chooseDate(
      rivals,
      `${subject} is read as UTC, but another that names its clock gives a different time`,
    );
  }
}

/** The columns that pass through, or fail, and would serve if they were mapped. */
export function adviseMappings(plan: ColumnPlan, separator: string): Advice[] {
  const adviser = new Adviser(plan, separator);
  const firstOf = (proposals: readonly Proposal[]): Advice | undefined =>
    proposals.reduce<Advice | undefined>((found, next) => found ?? adviser.advise(next), undefined);
  return [...PROPOSALS.map(firstOf), adviser.adviseDate()].filter((advice) => advice !== undefined);
}
