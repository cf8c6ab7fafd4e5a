import type { Subject } from "../check.ts";
import { Chart } from "./chart.ts";
import { type Comparison, compareModels } from "./comparison.ts";
import { showComparisonTable } from "./comparison-table.ts";
import { elevationFigure, heightFigure } from "./site-figures.ts";

/** The charts of the query, computed here by the library. */
export class Charts {
  private readonly elevation = new Chart("elevation-chart");
  private readonly height = new Chart("height-chart");
  private readonly models = new Chart("models-chart");
  private readonly differences = new Chart("differences-chart");

  show(subject: Subject | undefined, whyEmpty?: string): void {
    this.elevation.show(() => subject && elevationFigure(subject), whyEmpty);
    this.height.show(() => subject && heightFigure(subject), whyEmpty);
    let comparison: Comparison | undefined;
    const compared = (): Comparison | undefined => {
      comparison ??= subject && compareModels(subject);
      return comparison;
    };
    this.models.show(() => compared()?.values, whyEmpty);
    this.differences.show(() => compared()?.differences, whyEmpty);
    showComparisonTable(comparison);
  }
}
