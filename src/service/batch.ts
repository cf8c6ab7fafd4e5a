import { applyDefaults } from "../query/defaults.ts";
import { QueryError } from "../query/errors.ts";
import type { Fields } from "../query/fields.ts";
import type { Units } from "../query/query.ts";
import { checkConflicts } from "../query/resolve/conflicts.ts";
import { sameSite, siteHash } from "../query/same-site.ts";
import { addSources, type Building, evaluateQuery } from "./answer.ts";
import { type Data, type Need, needOf } from "./data.ts";
import type { RowAnswer, RowResult } from "./results.ts";
import { type PreparedSite, prepareSite } from "./site.ts";

/** Sites kept at once. It bounds memory when every row is somewhere new. */
const MAX_SITES = 128;

interface KnownSite {
  readonly fields: Fields;
  readonly site: PreparedSite;
}

function partsAt({ modelSite, scale }: PreparedSite, elevation: number): Pick<RowAnswer, "zenith" | "mapping"> {
  const { zenith, mapping } = modelSite.details(elevation);
  if (!zenith || !mapping) return {};
  return { zenith: { hydrostatic: scale * zenith.hydrostatic, wet: scale * zenith.wet }, mapping };
}

/** Answers rows one at a time, in constant memory. A bad row fails alone. */
export class Batch {
  readonly units: Units;
  readonly defaults: Fields;
  /** Whether a row's answer has the zenith delays and mapping factors, where its model has them. */
  readonly details: boolean;
  rows = 0;
  failed = 0;
  private readonly data: Data;
  private last: KnownSite | undefined = undefined;
  /**
   * For rows that alternate between sites. It is dropped if it fills and no site was used twice, as in a vehicle's log,
   * because keeping sites that are never used again makes garbage collection slow.
   */
  private sites: Map<number, KnownSite> | undefined = new Map();
  private revisited = false;

  /** @throws QueryError if the defaults are bad in themselves. */
  constructor(defaults: Fields, data: Data, { details = false } = {}) {
    checkConflicts(defaults);
    if (defaults.faults.length > 0) throw new QueryError(defaults.faults);
    this.defaults = defaults;
    this.units = defaults.units ?? "m";
    this.data = data;
    this.details = details;
  }

  /** What the row needs, once the defaults have filled it in. */
  needOf(row: Fields): Need {
    applyDefaults(row, this.defaults);
    return needOf(row, this.data);
  }

  /** The lengths are not rounded. A row that arrives with faults fails with them, and with any others it has. */
  answer(row: Fields): RowResult {
    this.rows++;
    applyDefaults(row, this.defaults);
    const site = this.siteOf(row);
    const result = evaluateQuery(row, site);
    if (!result || !site) {
      this.failed++;
      return { errors: row.faults };
    }
    const { rangeError, sigma, method, warnings } = result;
    const answer: Building<RowAnswer> = { rangeError, sigma, model: site.model.name, method };
    if (this.details) Object.assign(answer, partsAt(site, result.elevation));
    addSources(answer, site, result);
    if (site.units !== this.units) answer.units = site.units;
    if (warnings.length > 0) answer.warnings = warnings;
    return answer as RowAnswer;
  }

  private siteOf(row: Fields): PreparedSite | undefined {
    if (row.faults.length > 0) return prepareSite(row, this.data);
    if (this.last && sameSite(this.last.fields, row)) return this.last.site;
    const known = this.sites?.get(siteHash(row));
    if (known && sameSite(known.fields, row)) {
      this.revisited = true;
      return known.site;
    }
    const site = prepareSite(row, this.data);
    if (site) this.remember({ fields: row, site });
    return site;
  }

  private remember(known: KnownSite): void {
    this.last = known;
    if (this.sites?.size === MAX_SITES) {
      this.sites = this.revisited ? new Map() : undefined;
      this.revisited = false;
    }
    this.sites?.set(siteHash(known.fields), known);
  }
}
