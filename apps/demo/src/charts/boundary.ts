// Where and when a right of early exercise is used.
import type { BoundaryLine, BoundaryPoint, ExerciseProbability } from "@x/pricers";
import { fixed } from "../figures.js";
import { capitalised } from "../words.js";
import { type Drawing, domainOf, INK } from "./chart.js";

interface Chances {
  readonly right: string;
  readonly points: readonly ExerciseProbability[];
}

const COLOURS: readonly string[] = [INK.first, INK.third];

function timeAxis(lines: readonly Chances[]): Drawing["x"] {
  const last = Math.max(0, ...lines.map(({ points }) => points[points.length - 1].time));
  return { label: "Exercise date (years)", domain: [0, last || 1], insetRight: 10 };
}

export function boundaryDrawing(lines: readonly BoundaryLine[]): Drawing {
  const all = lines.flatMap(({ points }) => points);
  const reached = (points: readonly BoundaryPoint[]): BoundaryPoint[] =>
    points.filter(({ rate }) => rate !== undefined);
  const place = { x: "time", y: ({ rate = 0 }: BoundaryPoint): number => 100 * rate };
  const title = ({ time, rate = 0, forwardRate }: BoundaryPoint): string =>
    `${fixed(time, 2)} years\nBoundary: ${fixed(100 * rate, 3)}%\nForward: ${fixed(100 * forwardRate, 3)}%`;
  return {
    x: timeAxis(lines),
    y: {
      label: "Swap rate (%)",
      domain: domainOf(
        all.flatMap(({ rate = Number.NaN, forwardRate }) => [100 * rate, 100 * forwardRate]),
        0.1,
      ),
    },
    legend: [
      ...lines.map(({ right, when }, i) => [`${capitalised(right)} ${when}`, COLOURS[i]] as const),
      ["Today's forward", INK.second],
    ],
    marks: (plot) => [
      ...lines.flatMap(({ points }, i) => [
        plot.line(points, {
          x: "time",
          y: ({ forwardRate }) => 100 * forwardRate,
          stroke: INK.second,
          strokeDasharray: "3 3",
        }),
        plot.line(reached(points), { ...place, stroke: COLOURS[i], strokeWidth: 2 }),
        plot.dot(reached(points), { ...place, r: points.length > 40 ? 1 : 3, fill: COLOURS[i] }),
      ]),
      plot.tip(reached(all), plot.pointer({ ...place, title })),
    ],
  };
}

export function chanceDrawing(lines: readonly Chances[]): Drawing {
  return {
    x: timeAxis(lines),
    y: { label: "Chance of exercise (%)", zero: true },
    legend: lines.map(({ right }, i) => [`${capitalised(right)} on that date, and not before`, COLOURS[i]]),
    marks: (plot, width) =>
      lines.map(({ points }, i) =>
        plot.ruleX(points, {
          x: "time",
          y: ({ probability }) => 100 * probability,
          stroke: COLOURS[i],
          strokeOpacity: 0.85,
          strokeWidth: Math.min(Math.max(width / points.length / 2.5, 1), 16),
        }),
      ),
  };
}
