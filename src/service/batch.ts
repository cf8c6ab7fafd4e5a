import { applyDefaults } from "../query/defaults.ts";
import { QueryError } from "../query/errors.ts";
import type { Fields } from "../query/fields.ts";
import { ELEVATION } from "../query/masks.ts";
import type { Units } from "../query/query.ts";
import { checkConflicts } from "../query/resolve/site.ts";
import { evaluateQuery } from "./answer.ts";
import type { RowAnswer, RowResult } from "./results.ts";
import { type Grids, type PreparedSite, prepareSite } from "./site.ts";

/** Sites kept at once. It bounds memory when every row is somewhere new. */
const MAX_SITES = 128;

interface KnownSite {
  readonly fields: Fields;
  readonly site: PreparedSite;
}

/** Spelt out, because a loop over the names costs more than preparing a site afresh. */
function sameSite(a: Fields, b: Fields): boolean {
  return (
    a.latitude === b.latitude &&
    a.x === b.x &&
    a.height === b.height &&
    a.date === b.date &&
    a.longitude === b.longitude &&
    a.y === b.y &&
    a.z === b.z &&
    a.season === b.season &&
    a.month === b.month &&
    a.heightReference === b.heightReference &&
    a.groundHeight === b.groundHeight &&
    a.refractivity === b.refractivity &&
    a.pressure === b.pressure &&
    a.temperature === b.temperature &&
    a.humidity === b.humidity &&
    a.dewPoint === b.dewPoint &&
    a.vapourPressure === b.vapourPressure &&
    a.elevationType === b.elevationType &&
    a.model === b.model &&
    a.method === b.method &&
    a.units === b.units &&
    (a.stated | ELEVATION) === (b.stated | ELEVATION)
  );
}

/** Any spread will do: `sameSite` has the last word, and a collision only costs a site prepared again. */
function hashOf(row: Fields): number {
  const place =
    (row.latitude ?? row.z ?? 0) * 100_003 + (row.longitude ?? row.x ?? 0) * 10_007 + (row.height ?? 0) * 1009;
  const time = (row.date ?? 0) / 1000 + (row.month ?? row.season?.charCodeAt(1) ?? 0) * 31;
  const air = (row.pressure ?? row.refractivity ?? 0) * 101 + (row.model?.charCodeAt(1) ?? 0) * 7919;
  return (place + time + air) & 0x3fffffff;
}

/** Answers rows one at a time, in constant memory. A bad row fails alone. */
export class Batch {
  readonly units: Units;
  readonly defaults: Fields;
  rows = 0;
  failed = 0;
  private readonly grids: Grids;
  private last: KnownSite | undefined = undefined;
  /**
   * For rows that alternate between sites. It is given up if it fills with none revisited, as on a drive:
   * sites that linger outlive the quick garbage collections, and pile up for the slow ones.
   */
  private sites: Map<number, KnownSite> | undefined = new Map();
  private revisited = false;

  /** @throws QueryError if the defaults are bad in themselves. */
  constructor(defaults: Fields, grids: Grids) {
    checkConflicts(defaults);
    if (defaults.faults.length > 0) throw new QueryError(defaults.faults);
    this.defaults = defaults;
    this.units = defaults.units ?? "m";
    this.grids = grids;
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
    let answer: RowAnswer = { rangeError, sigma, model: site.model.name, method };
    if (site.units !== this.units) answer = { ...answer, units: site.units };
    return warnings.length > 0 ? { ...answer, warnings } : answer;
  }

  private siteOf(row: Fields): PreparedSite | undefined {
    if (row.faults.length > 0) return prepareSite(row, this.grids);
    if (this.last && sameSite(this.last.fields, row)) return this.last.site;
    const known = this.sites?.get(hashOf(row));
    if (known && sameSite(known.fields, row)) {
      this.revisited = true;
      return known.site;
    }
    const site = prepareSite(row, this.grids);
    if (site) this.remember({ fields: row, site });
    return site;
  }

  private remember(known: KnownSite): void {
    this.last = known;
    if (this.sites?.size === MAX_SITES) {
      this.sites = this.revisited ? new Map() : undefined;
      this.revisited = false;
    }
    this.sites?.set(hashOf(known.fields), known);
  }
}
