// Writes a forecast as VMF3 grids, in the layout of TU Wien's files. docs/vmf3-export.md has the conventions.
import { dayOfYear } from "../../atmosphere/calendar.ts";
import { geoidHeight } from "../../atmosphere/geoid.ts";
import type { Degrees, Metres } from "../../atmosphere/units.ts";
import { forecastSiteAt } from "../../models/forecast/site.ts";
import { traitsOf } from "../../models/forecast/sources.ts";
import { type ForecastAt, ForecastError, type ForecastRun } from "../../models/forecast/tiles.ts";
import { toMinute } from "../../support/wording.ts";
import { Catalogue } from "../catalogue/catalogue.ts";
import { CatalogueTiles } from "../catalogue/catalogue-tiles.ts";
import type { RunSource } from "../catalogue/run-source.ts";
import { MIN_HEIGHT } from "../file/format.ts";
import { VMF3_COEFFICIENTS } from "./export-mapping.generated.ts";
import { harmonics, vmf3A } from "./export-mapping.ts";
import type { Orography } from "./orography.ts";

const EPOCH_STEP = 6 * 3_600_000;
const SPACINGS: readonly Degrees[] = [1, 5];
/** The second line of each grid starts so, and a grid of ours is known by it. */
const OUR_SOURCE = "! Source:             tropo-delay ";
/** An orography is doubted if more than this share of its nodes are this far from the forecast's own ground. */
const MISFIT = { share: 0.03, height: 1500 };

interface GridNode {
  readonly latitude: Degrees;
  readonly longitude: Degrees;
  readonly ellipsoidalHeight: Metres;
  /** Above sea level. */
  readonly height: Metres;
}

/** As VMF3_20261220.H06. */
export function vmf3Name(epoch: number): string {
  const [year, month, day, hour] = toMinute(epoch).split(/\D/);
  return `VMF3_${year}${month}${day}.H${hour}`;
}

/** Whether a file that starts with this text is a grid that we wrote. */
export function isOurGrid(start: string): boolean {
  return start.split("\n")[1]?.startsWith(OUR_SOURCE) ?? false;
}

/** A file's own credit goes into the header, which must stay seven lines of ASCII that fit a Fortran reader's buffer. */
function headerText(text: string): string {
  return text.replace(/[^ -~]/g, "?").slice(0, 200);
}

/** From the north, and eastwards in each row. */
function nodesOf(orography: Orography, spacing: Degrees): GridNode[] {
  const columns = 360 / spacing;
  return orography.map((ellipsoidalHeight, node) => {
    const latitude = 90 - spacing * (Math.floor(node / columns) + 0.5);
    const longitude = spacing * ((node % columns) + 0.5);
    const height = ellipsoidalHeight - geoidHeight(latitude, longitude);
    if (height >= MIN_HEIGHT) return { latitude, longitude, ellipsoidalHeight, height };
    const where = `${Math.round(-height)} m under sea level at ${latitude}, ${longitude}`;
    throw new ForecastError(`The orography is ${where}, but a forecast reaches only to ${-MIN_HEIGHT} m under it.`);
  });
}

/** The grids of a forecast's global runs, at the heights of one orography. */
export class Vmf3Export {
  /** Each 00, 06, 12 and 18 UTC that is covered, in Unix milliseconds. There is at least one. */
  readonly epochs: readonly number[];
  readonly spacing: Degrees;
  private readonly tiles: CatalogueTiles;
  private readonly nodes: readonly GridNode[];

  /** @throws ForecastError if no run is global, no epoch is covered, or the orography is not one of VMF3's. */
  constructor(runs: readonly RunSource[], orography: Orography) {
    const catalogue = new Catalogue(runs.filter(({ area }) => !area));
    if (catalogue.runs.length === 0) {
      throw new ForecastError(
        "The forecast is regional, but a VMF3 grid needs the whole globe. Make it without --area.",
      );
    }
    const periods = catalogue.covers();
    this.epochs = periods.flatMap(({ from, to }) => {
      const first = Math.ceil(from / EPOCH_STEP);
      return Array.from({ length: Math.floor(to / EPOCH_STEP) - first + 1 }, (_, i) => (first + i) * EPOCH_STEP);
    });
    if (this.epochs.length === 0) {
      const spans = periods.map(({ from, to }) => `${toMinute(from)} to ${toMinute(to)}`).join(", ");
      throw new ForecastError(`The forecast covers ${spans}, which holds none of 00, 06, 12 and 18 UTC.`);
    }
    const spacing = SPACINGS.find((degrees) => (180 * 360) / degrees ** 2 === orography.length);
    if (spacing === undefined) {
      const wanted = "the whole of orography_ell_1x1, which has 64800, or of orography_ell_5x5";
      throw new ForecastError(`The orography has ${orography.length} heights. A VMF3 grid needs ${wanted}.`);
    }
    this.spacing = spacing;
    this.nodes = nodesOf(orography, spacing);
    this.tiles = new CatalogueTiles(catalogue);
  }

  /** Whether the orography is like the forecast's own ground. One that is flat or out of order is not. */
  orographyFits(): boolean {
    const [date] = this.epochs;
    const misplaced = this.nodes.filter((node) => {
      const { tile, from } = this.dataAt(node, date);
      const { ground } = tile.zenithAt(node.latitude, node.longitude, 0, from ?? date);
      return Math.abs(node.height - ground) > MISFIT.height;
    });
    return misplaced.length <= MISFIT.share * this.nodes.length;
  }

  /** The whole text of one of `epochs`. `version` is that of tropo-delay. @throws ForecastError at a damaged tile. */
  grid(date: number, version: string): string {
    const day = dayOfYear({ date }, 0) as number;
    const rows = this.nodes.map((node) => {
      const { latitude, longitude, height } = node;
      const site = forecastSiteAt({ latitude, longitude, height, date }, this.dataAt(node, date));
      const { ah, aw } = vmf3A(site, VMF3_COEFFICIENTS, harmonics(latitude, longitude, day), node.ellipsoidalHeight);
      const { hydrostatic, wet } = site.zenith;
      const position = latitude.toFixed(1).padStart(5) + longitude.toFixed(1).padStart(7);
      return `${position}${ah.toFixed(8).padStart(12)}${aw.toFixed(8).padStart(12)}  ${hydrostatic.toFixed(4)}  ${wet.toFixed(4)}\n`;
    });
    return this.header(date, version) + rows.join("");
  }

  private dataAt({ latitude, longitude }: GridNode, date: number): ForecastAt {
    return this.tiles.forecastAt(latitude, longitude, date) as ForecastAt;
  }

  private header(date: number, version: string): string {
    const { tile, next } = this.dataAt(this.nodes[0], date);
    const runs: ForecastRun[] = next ? [tile, next] : [tile];
    const origin = runs.map(({ source, run }) => `the ${source} run of ${toMinute(run)}`).join(" and ");
    const credit = [...new Set(runs.map((run) => traitsOf(run).credit))].join(" ");
    const { spacing } = this;
    const margin = spacing / 2;
    return `! Version:            1.0
${OUR_SOURCE}${headerText(`${version}, from ${origin}. Not a product of TU Wien.`)}
! Data_types:         VMF3 (lat lon ah aw zhd zwd)
! Epoch:              ${toMinute(date).slice(0, -1).replace(/\D/g, " ")}  0.0
! Scale_factor:       1.e+00
! Range/resolution:   ${margin - 90} ${90 - margin} ${margin} ${360 - margin} ${spacing} ${spacing}
! Comment:            ${headerText(credit)}
`;
  }
}
