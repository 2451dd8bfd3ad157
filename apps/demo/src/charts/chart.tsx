import type { Markish, PlotOptions, ScaleOptions } from "@observablehq/plot";
import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { fixed } from "../figures.js";
import { useModule } from "../widgets/use-module.js";

export type Plot = typeof import("./plot.js");

/** The colours of the style sheet, so that a chart follows the theme without being drawn again. */
export const INK = {
  first: "var(--accent)",
  second: "var(--amber)",
  third: "var(--teal)",
  muted: "var(--muted)",
  paper: "var(--surface)",
} as const;

export interface Drawing {
  /** Each has a label with its unit. */
  readonly x: ScaleOptions & { readonly label: string };
  readonly y: ScaleOptions & { readonly label: string };
  readonly legend?: readonly (readonly [name: string, colour: string])[];
  readonly options?: PlotOptions;
  marks(plot: Plot, width: number): Markish[];
}

interface ChartProps {
  readonly drawing: Drawing;
  /** It is drawn again when one of these changes. */
  readonly of: readonly unknown[];
  readonly height?: number;
}

/** Drawing takes much of a frame, so a moving slider redraws no more often than this. */
const REDRAW_MILLISECONDS: number = 100;
const LEAST_MARGIN: number = 40;
const BAND_LABEL_WIDTH: number = 28;
const DIGIT_WIDTH: number = 6.6;

/** All the ticks of a linear axis are written alike. */
function tickText(value: number, _index: number, ticks: ArrayLike<number>): string {
  const all = Array.from(ticks, (tick) => Number(tick.toPrecision(12)));
  const size = Math.max(...all.map(Math.abs));
  if (value === 0) return "0";
  if (size < 1e-4 || size >= 1e9)
    return Number(value.toPrecision(12)).toExponential().replace("+", "").replaceAll("-", "−");
  return fixed(value, Math.max(...all.map((tick) => tick.toFixed(12).replace(/0+$/, "").split(".")[1].length)));
}

function axisOf(scale: ScaleOptions, ticks: number): ScaleOptions {
  const figures = scale.type === "band" ? {} : { ticks, tickFormat: tickText as ScaleOptions["tickFormat"] };
  return { tickSize: 0, tickPadding: 8, labelArrow: "none", ...figures, ...scale };
}

/** Of the bands that are to be named, as many as fit side by side. */
function fitted(x: ScaleOptions, room: number): ScaleOptions {
  if (x.type !== "band" || !Array.isArray(x.ticks)) return x;
  const step = Math.ceil((x.ticks.length * BAND_LABEL_WIDTH) / room);
  return { ...x, ticks: x.ticks.filter((_, i) => i % step === 0) };
}

function figureOf(
  plot: Plot,
  { x, y, options, marks }: Drawing,
  width: number,
  height: number,
  marginLeft: number,
): Element {
  return plot.plot({
    ...{ width, height, marginLeft, marginTop: 28, marginRight: 18, marginBottom: 42 },
    x: {
      labelAnchor: "center",
      labelOffset: 38,
      ...axisOf(fitted(x, Math.max(width - marginLeft, 1)), Math.max(3, width / 110)),
    },
    y: { grid: y.type !== "band", nice: y.type !== "band", labelAnchor: "top", ...axisOf(y, 5) },
    ...options,
    marks: marks(plot, width),
  });
}

/** The room that the figures of the vertical axis need. */
function marginOf(figure: Element): number {
  const ticks = [...figure.querySelectorAll('[aria-label="y-axis tick label"] text')];
  return Math.max(
    LEAST_MARGIN,
    12 + DIGIT_WIDTH * Math.max(0, ...ticks.map(({ textContent }) => textContent?.length ?? 0)),
  );
}

export function Legend({ entries }: { readonly entries: NonNullable<Drawing["legend"]> }): VNode {
  return (
    <p class="legend">
      {entries.map(([name, colour]) => (
        <span key={name}>
          <i style={{ background: colour }} />
          {name}
        </span>
      ))}
    </p>
  );
}

export function Chart({ drawing, of, height = 250 }: ChartProps): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const drawnAt = useRef(0);
  const margin = useRef(LEAST_MARGIN);
  const plot = useModule(() => import("./plot.js"));
  const [width, setWidth] = useState(0);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(Math.floor(entry.contentRect.width)));
    observer.observe(holder.current as HTMLDivElement);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    const box = holder.current as HTMLDivElement;
    box.setAttribute("aria-busy", String(plot !== "failed"));
    if (typeof plot !== "object" || width === 0) return undefined;
    const draw = (): void => {
      const figure = figureOf(plot, drawing, width, height, margin.current);
      const needed = marginOf(figure);
      box.replaceChildren(needed === margin.current ? figure : figureOf(plot, drawing, width, height, needed));
      margin.current = needed;
      box.setAttribute("aria-busy", "false");
      drawnAt.current = performance.now();
    };
    const timer = setTimeout(draw, drawnAt.current + REDRAW_MILLISECONDS - performance.now());
    return () => clearTimeout(timer);
  }, [plot, width, height, ...of]);
  return (
    <figure>
      <div
        ref={holder}
        class="chart"
        role="img"
        aria-label={`${drawing.y.label} against ${drawing.x.label}`}
        style={{ height: `${height}px` }}
      />
      {plot === "failed" && <p class="fault">The charts could not load; reload the page.</p>}
      {drawing.legend && <Legend entries={drawing.legend} />}
    </figure>
  );
}

/** A range that holds the values and is at least so wide, so that rounding in a flat line is not drawn as a shape. */
export function domainOf(values: readonly number[], leastShare: number): [number, number] {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return [0, 1];
  const [low, high] = [Math.min(...finite), Math.max(...finite)];
  const margin = Math.max(0, (leastShare * (Math.max(-low, high) || 1) - (high - low)) / 2);
  return [low - margin, high + margin];
}
