// A fit as text.
import type { Calibration, QuoteMeasure } from "@x/calibration";
import { csvLine } from "@x/market-data";
import { figure, tableText } from "../table.js";
import { oneLine } from "../terminal.js";

/** How each measure is shown: its name, and what a decimal is multiplied by. */
export const UNITS: Readonly<Record<QuoteMeasure | "relative", readonly [string, number]>> = {
  price: ["price", 1],
  normalVolatility: ["bp normal", 1e4],
  blackVolatility: ["% Black", 100],
  relative: ["% of a typical quote", 100],
};

export function summaryOf({ converged, rmsError, rmsMeasure, quotes }: Calibration): string {
  const [unit, scale] = UNITS[rmsMeasure];
  const count = quotes.filter(({ weight }) => weight > 0).length;
  return `${converged ? "Converged" : "Did not converge"}: root-mean-square error ${figure(scale * rmsError, 4)} (${unit}) on ${count} quotes.`;
}

export function asTable(fit: Calibration): string {
  const figures = (...headings: string[]): { heading: string; figures: true }[] =>
    headings.map((heading) => ({ heading, figures: true }));
  const quotes = fit.quotes.map(({ id, measure, market, fitted, residual, weight }) => {
    const [unit, scale] = UNITS[measure];
    const shown = (value: number | null): string =>
      value === null
        ? "none"
        : measure === "price"
          ? figure(value)
          : (scale * value).toFixed(2).replace(/^-(?=0\.00$)/, "");
    return [id, shown(market), shown(fitted), shown(residual), unit, weight === 1 ? "" : `weight ${weight}`];
  });
  const parameters = fit.parameters.map(({ path, start, value, status }) => [
    path,
    figure(start),
    figure(value),
    status === "fitted" ? "" : status.replace("-", " "),
  ]);
  return [
    tableText(
      [{ heading: "quote" }, ...figures("market", "fitted", "residual"), { heading: "unit" }, { heading: "notes" }],
      quotes,
    ),
    tableText([{ heading: fit.model.type }, ...figures("start", "fitted"), { heading: "notes" }], parameters),
    `${[summaryOf(fit), ...fit.warnings.map((warning) => `warning: ${oneLine(warning)}`)].join("\n")}\n`,
  ].join("\n");
}

export function asCsv({ quotes }: Calibration): string {
  const rows = quotes.map((one) => [one.id, one.market, one.fitted ?? "", one.residual ?? "", one.measure, one.weight]);
  return [["id", "market", "fitted", "residual", "measure", "weight"], ...rows].map(csvLine).join("");
}
