import type { SurvivalCurve } from "@x/pricers";
import { fixed } from "../figures.js";
import type { CreditPoint, CreditSmile } from "../worker/day/credit.js";
import { type Drawing, domainOf, INK } from "./chart.js";

export function spreadDrawing({ points }: SurvivalCurve): Drawing {
  const quoted = points.filter(({ parSpread }) => parSpread !== undefined);
  const spread = { x: "time", y: ({ parSpread = 0 }): number => 1e4 * parSpread };
  return {
    x: { label: "Maturity (years)", zero: true },
    y: { label: "Rate (bp a year)", zero: true },
    legend: [...(quoted.length > 0 ? [["Par spread", INK.second] as const] : []), ["Hazard rate", INK.first]],
    marks: (plot) => [
      plot.line([{ ...points[0], time: 0 }, ...points], {
        x: "time",
        y: ({ hazard }) => 1e4 * hazard,
        curve: "step-before",
        stroke: INK.first,
        strokeWidth: 2,
      }),
      plot.line(quoted, { ...spread, stroke: INK.second, strokeWidth: 1 }),
      plot.dot(quoted, { ...spread, r: 3.5, fill: INK.second }),
    ],
  };
}

/** `lines` are those of the two models. */
export function creditSmileDrawing(
  { market, forward }: CreditSmile,
  lines: readonly (readonly CreditPoint[])[],
): Drawing {
  const place = {
    x: ({ strike }: CreditPoint): number => 1e4 * strike,
    y: ({ volatility = Number.NaN }: CreditPoint): number => 100 * volatility,
  };
  const title = (point: CreditPoint): string =>
    `Strike: ${fixed(place.x(point), 1)} bp\nMarket: ${fixed(place.y(point), 1)}%`;
  return {
    x: { label: "Strike (bp)", inset: 6 },
    y: { label: "Black volatility (%)", domain: domainOf([market, ...lines].flat().map(place.y), 0.1) },
    marks: (plot) => [
      plot.ruleX([1e4 * forward], { stroke: INK.muted, strokeDasharray: "3 3" }),
      ...lines.map((line, i) =>
        plot.line(
          line.filter(({ volatility }) => volatility !== undefined),
          { ...place, curve: "monotone-x", stroke: [INK.first, INK.third][i], strokeWidth: 2 },
        ),
      ),
      plot.dot(market, { ...place, r: 3.5, fill: INK.second }),
      plot.tip(market, plot.pointerX({ ...place, title })),
    ],
  };
}
