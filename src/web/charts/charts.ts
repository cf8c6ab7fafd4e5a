import type { Subject } from "../check.ts";
import { Chart } from "./chart.ts";
import { compareModels } from "./comparison.ts";
import { showComparisonTable } from "./comparison-table.ts";
import { elevationFigure, heightFigure } from "./site-figures.ts";

/** The charts of the query, computed here by the library. */
export class Charts {
  private readonly elevation = new Chart("elevation-chart");
  private readonly height = new Chart("height-chart");
  private readonly models = new Chart("models-chart");
  private readonly differences = new Chart("differences-chart");

  show(subject: Subject | undefined, whyEmpty?: string): void {
    const comparison = subject && compareModels(subject);
    this.elevation.show(subject && elevationFigure(subject), whyEmpty);
    this.height.show(subject && heightFigure(subject), whyEmpty);
    this.models.show(comparison?.values, whyEmpty);
    this.differences.show(comparison?.differences, whyEmpty);
    showComparisonTable(comparison);
  }
}
