// What a model says of the market.
import type {
  PillarDv01,
  PricingResult,
  SampledState,
  Smile,
  StateUnit,
  VarianceDensity,
  YieldCurve,
} from "@x/pricers";
import { BASIS_POINTS, figureText, fixed, PERCENT, type Unit, withUnit } from "../figures.js";
import { termName } from "../words.js";
import type { GridCell } from "../worker/grids.js";
import { type Drawing, domainOf, INK } from "./chart.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

interface CurveLabels {
  readonly x: string;
  readonly y: string;
  /** The request's own point. */
  readonly here?: Point;
  readonly leastShare?: number;
}

const STATE_UNITS: Readonly<Record<StateUnit, Unit>> = {
  rate: PERCENT,
  volatility: { ...PERCENT, name: "% a year" },
  variance: { name: "multiple of σ²", scale: 1 },
  price: { name: "currency", scale: 1 },
};

/** One line, which can be read off with the pointer. */
export function lineDrawing(points: readonly Point[], { x, y, here, leastShare = 1e-6 }: CurveLabels): Drawing {
  const marked = here ? [here] : [];
  const domain = domainOf(
    [...points, ...marked].map((point) => point.y),
    leastShare,
  );
  const title = (point: Point): string => `${x}: ${figureText(point.x, 4)}\n${y}: ${figureText(point.y)}`;
  const priced = points.filter((point) => Number.isFinite(point.y));
  return {
    x: { label: x },
    y: { label: y, domain },
    marks: (plot) => [
      plot.ruleX(marked, { x: "x", stroke: INK.second, strokeDasharray: "3 3" }),
      plot.line(points.slice(points.indexOf(priced[0]), points.indexOf(priced[priced.length - 1]) + 1), {
        x: "x",
        y: "y",
        stroke: INK.first,
        strokeWidth: 2,
      }),
      priced.length < 14 ? plot.dot(priced, { x: "x", y: "y", r: 2.5, fill: INK.first }) : null,
      plot.dot(marked, { x: "x", y: "y", r: 5, fill: INK.second, stroke: INK.paper, strokeWidth: 2 }),
      plot.tip(priced, plot.pointerX({ x: "x", y: "y", title, lineWidth: 40 })),
    ],
  };
}

export function curveDrawing({ points }: YieldCurve): Drawing {
  const rows = points.map(({ time, zeroRate, forwardRate }, i) => ({
    time,
    middle: (time + (points[i - 1]?.time ?? 0)) / 2,
    zero: 100 * zeroRate,
    forward: 100 * forwardRate,
  }));
  const title = ({ time, zero, forward }: (typeof rows)[number]): string =>
    `${fixed(time, 2)} years\nZero rate: ${fixed(zero, 3)}%\nForward rate: ${fixed(forward, 3)}%`;
  return {
    x: { label: "Maturity (years)", zero: true },
    y: {
      label: "Rate (%, continuous)",
      domain: domainOf(
        rows.flatMap(({ zero, forward }) => [zero, forward]),
        0.1,
      ),
    },
    legend: [
      ["Zero rate", INK.first],
      ["Forward rate", INK.third],
    ],
    marks: (plot) => [
      plot.lineY(rows, { x: "middle", y: "forward", stroke: INK.third, strokeWidth: 1.5 }),
      plot.lineY(rows, { x: "time", y: "zero", stroke: INK.first, strokeWidth: 2 }),
      plot.tip(rows, plot.pointerX({ x: "time", y: "zero", title })),
    ],
  };
}

export function smileDrawing({ onRate, points, forward }: Smile, kind: "normal" | "black"): Drawing {
  const decimal: Unit = { name: "decimal", scale: 1 };
  const [across, normal] = onRate ? [PERCENT, BASIS_POINTS] : [decimal, decimal];
  const up = kind === "normal" ? normal : PERCENT;
  const line = lineDrawing(
    points.map((point) => ({
      x: across.scale * point.strike,
      y: up.scale * (point[`${kind}Volatility`] ?? Number.NaN),
    })),
    {
      x: withUnit("Strike", across.name),
      y: withUnit(`${kind === "normal" ? "Normal" : "Black"} volatility`, up.name),
      leastShare: 0.05,
    },
  );
  return {
    ...line,
    legend: [
      ["Implied volatility", INK.first],
      ["Forward", INK.second],
    ],
    marks: (plot, width) => [
      plot.ruleX([across.scale * forward], { stroke: INK.second, strokeDasharray: "3 3" }),
      ...line.marks(plot, width),
    ],
  };
}

export function heatMapDrawing(cells: readonly GridCell[]): Drawing {
  const rows = cells.map((cell) => ({ ...cell, points: 1e4 * (cell.normalVolatility ?? Number.NaN) }));
  const domain = domainOf(
    rows.map(({ points }) => points),
    0.02,
  );
  const place = { x: "tenor", y: "expiry" };
  return {
    x: { label: "Tenor (years)", type: "band", tickFormat: String },
    y: { label: "Expiry (years)", type: "band", tickFormat: String },
    options: { opacity: { domain, range: [0.06, 0.9] }, padding: 0.05 },
    marks: (plot) => [
      plot.cell(rows, { ...place, fill: "var(--heat)", fillOpacity: "points", rx: 3 }),
      plot.text(rows, {
        ...place,
        text: ({ points }) => (Number.isNaN(points) ? "·" : fixed(points, points < 1000 ? 1 : 0)),
        fill: "var(--text)",
      }),
    ],
  };
}

export function pathsDrawing(times: readonly number[], { name, unit, paths }: SampledState): Drawing {
  const { scale, name: unitName } = STATE_UNITS[unit];
  const lineOf = (path: Float64Array): [number, number][] => times.map((time, i) => [time, scale * path[i]]);
  return {
    x: { label: "Time (years)" },
    y: { label: withUnit(name, unitName) },
    marks: (plot) => [
      ...paths
        .slice(1)
        .map((path) => plot.line(lineOf(path), { stroke: INK.first, strokeOpacity: 0.3, strokeWidth: 1 })),
      plot.line(lineOf(paths[0]), { stroke: INK.second, strokeWidth: 1.6 }),
    ],
  };
}

export function densityDrawing({ points, initial }: VarianceDensity): Drawing {
  const place = { x: "variance", y: "density" };
  const title = ({ variance, density }: (typeof points)[number]): string =>
    `Variance: ${figureText(variance, 4)}\nDensity: ${figureText(density, 4)}`;
  return {
    x: { label: "Average variance (per year)" },
    y: { label: "Density (per unit of variance)" },
    legend: [
      ["Density", INK.first],
      ["Today's variance", INK.second],
    ],
    marks: (plot) => [
      plot.areaY(points, { ...place, fill: INK.first, fillOpacity: 0.14 }),
      plot.lineY(points, { ...place, stroke: INK.first, strokeWidth: 2 }),
      plot.ruleX([initial], { stroke: INK.second, strokeDasharray: "3 3" }),
      plot.tip(points, plot.pointerX({ ...place, title })),
    ],
  };
}

export function lossDrawing({ lossDistribution = [], details }: PricingResult): Drawing {
  const rows = lossDistribution
    .filter(({ probability }) => probability > 1e-5)
    .map(({ loss, probability }) => ({ loss, percent: 100 * probability }));
  return {
    x: { label: "Loss by the horizon (currency)", inset: 12 },
    y: { label: "Probability (%)", zero: true },
    legend: [
      ["Chance of each loss", INK.first],
      ["Value at risk", INK.second],
    ],
    marks: (plot, width) => [
      plot.ruleX(rows, {
        x: "loss",
        y: "percent",
        stroke: INK.first,
        strokeWidth: Math.min(Math.max(width / rows.length / 2, 1), 12),
      }),
      plot.ruleX([details.valueAtRisk], { stroke: INK.second, strokeDasharray: "3 3" }),
    ],
  };
}

export function pillarDrawing(pillars: readonly PillarDv01[], unit: string): Drawing {
  const hasTwoCurves = pillars.some(({ curve }) => curve === "projection");
  const times = [...new Set(pillars.map(({ time }) => time))].sort((a, b) => a - b);
  const named = times.filter((_, i) => i % Math.ceil(times.length / 12) === 0);
  const title = ({ curve, time, dv01 }: PillarDv01): string =>
    `${termName(time)}, ${curve} curve\nDV01: ${figureText(dv01, 5)}`;
  return {
    x: {
      label: "Pillar",
      type: "band",
      domain: times,
      ticks: named,
      tickFormat: termName,
      padding: 0.35,
    },
    y: { label: withUnit("DV01", unit), ticks: 4 },
    legend: hasTwoCurves
      ? [
          ["Discount curve", INK.first],
          ["Projection curve", INK.third],
        ]
      : undefined,
    marks: (plot) => [
      plot.barY(pillars, {
        x: "time",
        y: "dv01",
        fill: ({ curve }) => (curve === "discount" ? INK.first : INK.third),
        title,
        tip: "x",
      }),
      plot.ruleY([0], { stroke: "var(--edge)" }),
    ],
  };
}
