import uPlot from "uplot";
import { short } from "../text.ts";
import { type Dimension, type Figure, type Line, lineStyle, type Values } from "./figure.ts";
import { timeLabel, timeRange, timeTicks } from "./time-axis.ts";

/** Where a stretched axis turns from linear to logarithmic. */
const LINEAR_BELOW = 2;
/** In pixels of the whole chart's width. */
const LEAST_TICK_GAP = 28;

export function titleOf({ name, unit }: Dimension): string {
  return `${name} (${unit})`;
}

function themed(property: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(property).trim();
}

function axisFor(dimension: Dimension): uPlot.Axis {
  const font = `12px ${themed("--sans")}`;
  return {
    label: titleOf(dimension),
    labelFont: font,
    labelSize: 18,
    font,
    stroke: themed("--muted"),
    grid: { stroke: themed("--rule"), width: 1 },
    ticks: { show: false },
    values: (_plot, splits) => splits.map((value) => short(value)),
    filter: (_plot, splits) => splits,
  };
}

/** As many of the listed values as have room on a stretched axis, from the right. */
function ticksOf({ x, listed }: Figure, width: number): number[] {
  const place = (value: number): number => Math.asinh(value / LINEAR_BELOW);
  const gap = (LEAST_TICK_GAP / width) * (place(x[x.length - 1]) - place(x[0]));
  const ticks: number[] = [];
  for (const value of listed.toReversed()) {
    if (value >= x[0] && (ticks.length === 0 || place(ticks[0]) - place(value) >= gap)) ticks.unshift(value);
  }
  return ticks;
}

function seriesFor({ label, style, values }: Line): uPlot.Series {
  const { colour, dash } = lineStyle(style);
  // uPlot scales a line's width to the screen's pixels, but not its dashes.
  const scaled = dash.map((length) => length * devicePixelRatio);
  return {
    label,
    stroke: themed(colour),
    dash: scaled,
    width: 2,
    pxAlign: false,
    points: { show: values.length === 1 },
  };
}

function bandEdges({ values, sigma }: Line): Values[] {
  if (!sigma) return [];
  return [1, -1].map((side) => values.map((value, i) => (value === null ? null : value + side * (sigma[i] ?? 0))));
}

function drawMarker(plot: uPlot, [x, y]: readonly [number, number]): void {
  const { ctx } = plot;
  ctx.save();
  ctx.beginPath();
  ctx.arc(plot.valToPos(x, "x", true), plot.valToPos(y, "y", true), 5 * devicePixelRatio, 0, 2 * Math.PI);
  ctx.fillStyle = themed("--signal");
  ctx.strokeStyle = themed("--paper");
  ctx.lineWidth = 1.5 * devicePixelRatio;
  ctx.fill();
  ctx.stroke();
  ctx.restore();
}

/** Draws a figure to fill `host`. `onPoint` gets the index of the point under the pointer. */
export function plotFigure(host: HTMLElement, figure: Figure, onPoint: (index: number | undefined) => void): uPlot {
  const { x, lines, marker, stretched, timed } = figure;
  const edges = bandEdges(lines[0]);
  const firstEdge = 1 + lines.length;
  const across: uPlot.Axis = { ...axisFor(figure.across), size: 26, space: 56 };
  if (stretched) across.splits = () => ticksOf(figure, host.clientWidth);
  if (timed) {
    across.splits = (_plot, _axis, from, to) => timeTicks(from, to, host.clientWidth);
    across.values = (_plot, splits) => splits.map(timeLabel);
  }
  const options: uPlot.Options = {
    width: host.clientWidth,
    height: host.clientHeight,
    padding: [10, 22, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
    scales: {
      // An arcsinh scale is logarithmic, but also takes the horizon's 0.
      x: {
        time: false,
        distr: stretched ? 4 : 1,
        asinh: LINEAR_BELOW,
        range: timed ? timeRange(x) : [stretched ? x[0] : Math.min(x[0], 0), x[x.length - 1]],
      },
      y: {
        range: (_plot, min, max) =>
          uPlot.rangeNum(timed ? min : Math.min(min, 0), Math.max(max, marker?.[1] ?? 0), 0.1, true),
      },
    },
    axes: [across, { ...axisFor(figure.up), size: timed ? 48 : 40 }],
    series: [
      {},
      ...lines.map(seriesFor),
      ...edges.map(() => ({ stroke: "transparent", pxAlign: false, points: { show: false } })),
    ],
    bands: edges.length > 0 ? [{ series: [firstEdge, firstEdge + 1], fill: themed("--band") }] : [],
    hooks: {
      draw: [(plot) => marker && drawMarker(plot, marker)],
      setCursor: [(plot) => onPoint(plot.cursor.idx ?? undefined)],
    },
  };
  return new uPlot(options, [x, ...lines.map((line) => line.values), ...edges], host);
}
