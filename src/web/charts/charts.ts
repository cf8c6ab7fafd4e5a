import type { Subject } from "../check.ts";
import { Chart } from "./chart.ts";
import { compareModels } from "./comparison.ts";
import { showComparisonTable } from "./comparison-table.ts";
import { elevationFigure, heightFigure } from "./site-figures.ts";

/** The page's four charts, computed here by the library. */
export class Charts {
  private readonly elevation = new Chart("elevation-chart");
  private readonly height = new Chart("height-chart");
  private readonly models = new Chart("models-chart");
  private readonly differences = new Chart("differences-chart");

  show(subject: Subject | undefined): void {
    const comparison = subject && compareModels(subject);
    this.elevation.show(subject && elevationFigure(subject));
    this.height.show(subject && heightFigure(subject));
    this.models.show(comparison?.values);
    this.differences.show(comparison?.differences);
    showComparisonTable(comparison);
  }
}
