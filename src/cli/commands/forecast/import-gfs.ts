import { Catalogue, type CatalogueRun } from "../../../forecast/catalogue/catalogue.ts";
import type { Delays } from "../../../forecast/delays.ts";
import { checkIsGfs, fieldName, OPTIONAL_FIELDS, readFieldOf, stepOf } from "../../../forecast/gfs/fields.ts";
import { GfsImport, mixedGrids, noGfsFields, timeOfStep } from "../../../forecast/gfs/import.ts";
import { chooseNodes, describeGrid, sourceGridOf } from "../../../forecast/gfs/nodes.ts";
import type { GribField, GribGrid } from "../../../forecast/grib/field.ts";
import { readMessage } from "../../../forecast/grib/message.ts";
import { scanMessages } from "../../../forecast/grib/scan.ts";
import type { ImportOptions } from "../../../forecast/plausibility.ts";
import { toMinute } from "../../../support/wording.ts";
import { about, reading } from "../../io/range-reader.ts";

// The fields of a step may lie anywhere in any of the files. So the files are first scanned for where they are, and the
// steps are then made in order of time, with only one in memory.

interface FieldPlace {
  readonly path: string;
  /** Of its message. */
  readonly offset: number;
  readonly length: number;
  /** Among the message's fields. */
  readonly index: number;
}

interface ScannedRun {
  /** Undefined if it has none of the fields that are read. */
  grid?: GribGrid;
  /** By the instant of each step, in the order in which `GfsImport` takes them. */
  readonly steps: Map<number, FieldPlace[]>;
}

function note(runs: Map<number, ScannedRun>, field: GribField, place: FieldPlace): void {
  checkIsGfs(field);
  const hours = stepOf(field);
  if (hours === undefined) return;
  const run: ScannedRun = runs.get(field.run) ?? { steps: new Map() };
  runs.set(field.run, run);
  // A step's first field is noted even if it is not read, so that a step with none that are is reported as lacking them.
  const time = timeOfStep(field.run, hours);
  const places = run.steps.get(time) ?? [];
  run.steps.set(time, places);
  const needed = readFieldOf(field);
  if (!needed && places.length > 0) return;
  if (needed && OPTIONAL_FIELDS.includes(needed)) places.unshift(place);
  else places.push(place);
  if (!needed) return;
  run.grid ??= field.grid;
  const [grid, earlier] = [describeGrid(field.grid), describeGrid(run.grid)];
  if (grid !== earlier) throw mixedGrids(`${fieldName(needed)} of step ${hours} h`, grid, earlier);
}

function scan(paths: readonly string[]): Map<number, ScannedRun> {
  const runs = new Map<number, ScannedRun>();
  for (const path of paths) {
    reading(path, (file) => {
      for (const { offset, length, fields } of scanMessages(file)) {
        for (const [index, field] of fields.entries()) note(runs, field, { path, offset, length, index });
      }
    });
  }
  if (runs.size === 0) throw noGfsFields();
  return runs;
}

/** As the rule for which run answers sees it. */
function describeRun(run: number, { grid, steps }: ScannedRun, { area }: ImportOptions): CatalogueRun {
  const times = [...steps.keys()].sort((a, b) => a - b);
  const nodes = grid && chooseNodes(sourceGridOf(grid), area);
  return { source: "gfs", run, times, area: nodes?.area, spacing: nodes && nodes.longitudes[1] - nodes.longitudes[0] };
}

function importStep(places: readonly FieldPlace[], options: ImportOptions, name: string): Delays {
  const step = new GfsImport(options);
  for (const { path, offset, length, index } of places) {
    reading(path, ({ read }) => step.add(readMessage(read(offset, length))[index]));
  }
  const [{ path }] = places;
  return about(places.every((place) => place.path === path) ? path : name, () => step.finish());
}

/** The steps of every run, one at a time. Those that a later run supersedes are left out. */
export function* importGfs(paths: readonly string[], options: ImportOptions): Generator<Delays> {
  const scanned = scan(paths);
  const runs = [...scanned].sort(([a], [b]) => a - b).map(([run, found]) => describeRun(run, found, options));
  const catalogue = new Catalogue(runs);
  for (const described of catalogue.runs) {
    const { run } = described;
    const { steps } = scanned.get(run) as ScannedRun;
    for (const time of catalogue.stepsNeeded(described)) {
      yield importStep(steps.get(time) as FieldPlace[], options, `The run of ${toMinute(run)}`);
    }
  }
}
