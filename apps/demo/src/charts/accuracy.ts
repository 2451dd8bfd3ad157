// How far each method is from the true price, and a fit from its quotes.
import type { FittedQuote } from "@x/calibration";
import { durationText, fixed, scientific, type Unit, withUnit } from "../figures.js";
import { nameOf } from "../words.js";
import type { Attempt, Trial } from "../worker/methods.js";
import { type Drawing, domainOf, INK } from "./chart.js";

/** A logarithmic axis has no 0, so a distance that is lost in rounding is drawn here. */
const LEAST_DISTANCE: number = 1e-17;
/** In pixels. */
const LABEL_HEIGHT: number = 13;

function sizeOf(distance: number): number {
  return Math.max(Math.abs(distance), LEAST_DISTANCE);
}

/** Whole powers of ten around the values, with a tick on some of them. */
function decades(
  values: readonly number[],
  mostTicks: number,
): { type: "log"; domain: number[]; ticks: number[]; nice: false } {
  const low = Math.floor(Math.log10(Math.min(...values)));
  const span = Math.max(Math.ceil(Math.log10(Math.max(...values))) - low, 1);
  const stride = Math.ceil(span / mostTicks);
  const ticks = Array.from({ length: Math.ceil(span / stride) + 1 }, (_, i) => Number(`1e${low + i * stride}`));
  return { type: "log", domain: [ticks[0], ticks[ticks.length - 1]], ticks, nice: false };
}

export function tradeOffDrawing(attempts: readonly Attempt[], unit: string): Drawing {
  const rows = attempts
    .flatMap((one) =>
      "failure" in one || (one.asked === "auto" && attempts.length > 1)
        ? []
        : {
            name: nameOf(one.asked),
            time: one.milliseconds,
            size: sizeOf(Math.max(Math.abs(one.distance), one.error)),
          },
    )
    .sort((a, b) => a.size - b.size);
  const [x, y] = [
    decades([1, ...rows.map(({ time }) => time)], 5),
    decades([1e-8, ...rows.map(({ size }) => size)], 5),
  ];
  const along = ({ domain: [low, high] }: typeof x, value: number): number =>
    Math.log(value / low) / Math.log(high / low);
  return {
    x: { label: "Time for one price", ...x, tickFormat: (time: number) => durationText(time).replace(".0 ", " ") },
    y: {
      label: withUnit("Distance or error, whichever is larger", unit),
      ...y,
      tickFormat: (size: number) => scientific(size, 1),
    },
    marks(plot, width) {
      // A label that would cover a lower one moves up.
      const placed: { left: number; up: number }[] = [];
      const labels = rows.map((row) => {
        const isRight = along(x, row.time) < 0.7;
        const [left, up] = [along(x, row.time) * width - (isRight ? 0 : 110), along(y, row.size) * 180];
        const lift = Math.max(
          0,
          ...placed.filter((other) => Math.abs(other.left - left) < 110).map((other) => other.up + LABEL_HEIGHT - up),
        );
        placed.push({ left, up: up + lift });
        return plot.text([row], {
          x: "time",
          y: "size",
          text: "name",
          dx: isRight ? 9 : -9,
          dy: -lift,
          textAnchor: isRight ? "start" : "end",
          fill: "var(--text)",
        });
      });
      return [plot.dot(rows, { x: "time", y: "size", r: 4.5, fill: INK.first, stroke: INK.paper }), ...labels];
    },
  };
}

export function ordersDrawing(trials: readonly Trial[], unit: string): Drawing {
  const rows = trials.map(({ x, distance, error }) => ({ x, size: sizeOf(distance), error: sizeOf(error) }));
  const title = ({ x, size, error }: (typeof rows)[number]): string =>
    `Order ${x}\nDistance: ${scientific(size)}\nStated error: ${scientific(error)}`;
  return {
    x: { label: "Order (the highest cumulant)", ticks: rows.map(({ x }) => x) },
    y: {
      label: withUnit("Distance from the true price", unit),
      ...decades(
        rows.flatMap(({ size, error }) => [size, error]),
        5,
      ),
      tickFormat: (size: number) => scientific(size, 1),
    },
    legend: [
      ["Distance", INK.first],
      ["Stated error", INK.second],
    ],
    marks: (plot) => [
      plot.lineY(rows, { x: "x", y: "error", stroke: INK.second, strokeDasharray: "4 3" }),
      plot.lineY(rows, { x: "x", y: "size", stroke: INK.first, strokeWidth: 2, marker: "circle" }),
      plot.tip(rows, plot.pointerX({ x: "x", y: "size", title })),
    ],
  };
}

export function boundsDrawing(trials: readonly Trial[], unit: string): Drawing {
  const title = ({ x, lower = 0, upper = 0 }: Trial): string =>
    `${fixed(x, 2)} years\nUpper: ${scientific(upper)}\nLower: ${scientific(lower)}`;
  return {
    x: { label: "Maturity (years)" },
    y: { label: withUnit("Bound less the true price", unit) },
    legend: [
      [nameOf(trials[0].method), INK.first],
      ["True price", INK.second],
    ],
    marks: (plot) => [
      plot.areaY(trials, { x: "x", y1: "lower", y2: "upper", fill: INK.first, fillOpacity: 0.14 }),
      plot.lineY(trials, { x: "x", y: "lower", stroke: INK.first }),
      plot.lineY(trials, { x: "x", y: "upper", stroke: INK.first }),
      plot.ruleY([0], { stroke: INK.second, strokeWidth: 1.5 }),
      plot.tip(trials, plot.pointerX({ x: "x", y: "upper", title })),
    ],
  };
}

export function convergenceDrawing(trials: readonly Trial[], unit: string): Drawing {
  const title = ({ x, distance, error }: Trial): string =>
    `${fixed(x, 0)} paths\nDistance: ${scientific(distance)}\nStandard error: ${scientific(error)}`;
  return {
    x: { label: "Paths", type: "log", ticks: [1e3, 1e4, 1e5], tickFormat: (paths: number) => fixed(paths, 0) },
    y: { label: withUnit("Estimate less the true price", unit) },
    legend: [
      ["Estimate", INK.first],
      ["Two standard errors", "var(--wash)"],
      ["True price", INK.second],
    ],
    marks: (plot) => [
      plot.areaY(trials, {
        x: "x",
        y1: ({ error }) => -2 * error,
        y2: ({ error }) => 2 * error,
        fill: INK.first,
        fillOpacity: 0.14,
      }),
      plot.ruleY([0], { stroke: INK.second, strokeWidth: 1.5 }),
      plot.lineY(trials, { x: "x", y: "distance", stroke: INK.first, strokeWidth: 1.5, marker: "circle" }),
      plot.tip(trials, plot.pointerX({ x: "x", y: "distance", title })),
    ],
  };
}

export function fitDrawing(quotes: readonly FittedQuote[], { name, scale }: Unit): Drawing {
  const rows = quotes.flatMap(({ id, market, fitted }) =>
    fitted === null ? [] : { id, market: scale * market, fitted: scale * fitted },
  );
  const domain = domainOf(
    [
      domainOf(
        rows.map(({ market }) => market),
        0.02,
      ),
      domainOf(
        rows.map(({ fitted }) => fitted),
        0.02,
      ),
    ].flat(),
    0,
  );
  const title = ({ id, market, fitted }: (typeof rows)[number]): string =>
    `${id}\nMarket: ${market.toPrecision(5)}\nModel: ${fitted.toPrecision(5)}`;
  return {
    x: { label: withUnit("Market", name), domain, nice: true },
    y: { label: withUnit("Fitted model", name), domain },
    legend: [
      ["Quotes", INK.first],
      ["A perfect fit", INK.second],
    ],
    marks: (plot) => [
      plot.line(
        domain.map((end) => [end, end]),
        { stroke: INK.second, strokeDasharray: "4 3" },
      ),
      plot.dot(rows, { x: "market", y: "fitted", r: 3.5, fill: INK.first, fillOpacity: 0.8 }),
      plot.tip(rows, plot.pointer({ x: "market", y: "fitted", title })),
    ],
  };
}
