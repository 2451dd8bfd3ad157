import type { RiskSummary } from "@x/batch";
import { csvLine, type Sheet } from "@x/market-data";
import type { Format } from "../options.js";
import { jsonText } from "../output.js";
import type { FailedRow } from "../pipeline/price.js";
import { figure, priceFigure, tableText } from "../table.js";
import { oneLine } from "../terminal.js";

export interface RiskReport extends RiskSummary {
  readonly date?: string;
  /** The trades that the figures leave out. */
  readonly failed: number;
  /** The first thousand. */
  readonly failures: readonly FailedRow[];
}

const WORST_SHOWN: number = 10;

export function tailLines({ confidence, valueAtRisk, expectedShortfall }: RiskReport): string[][] {
  const level = `${Number((100 * confidence).toPrecision(6))}%`;
  return [
    [`value at risk, ${level}`, figure(valueAtRisk)],
    [`expected shortfall, ${level}`, figure(expectedShortfall)],
  ];
}

function riskTable(report: RiskReport): string {
  const { date, trades, failed, value, error, scenarios, warnings } = report;
  const ranked = scenarios.toSorted((a, b) => a.profitAndLoss - b.profitAndLoss);
  const mean = ranked.reduce((sum, { profitAndLoss }) => sum + profitAndLoss, 0) / ranked.length;
  const summary = [
    [failed > 0 ? `trades, less the ${failed} that failed` : "trades", figure(trades, 1)],
    ["daily moves", figure(ranked.length, 1)],
    ["value", priceFigure(value, error)],
    ["mean profit and loss", figure(mean)],
    ["best profit and loss", figure(ranked.at(-1)?.profitAndLoss)],
    ...tailLines(report),
  ];
  const worst = ranked.slice(0, WORST_SHOWN).map((day) => [day.date, figure(day.profitAndLoss)]);
  return [
    tableText([{ heading: "book" }, { heading: date ?? "", figures: true }], summary),
    tableText([{ heading: "worst moves" }, { heading: "profit and loss", figures: true }], worst),
    ...(warnings.length > 0 ? [warnings.map((warning) => `warning: ${oneLine(warning)}\n`).join("")] : []),
  ].join("\n");
}

export function riskSheets(report: RiskReport): Sheet[] {
  const { date, trades, failed, value, confidence, valueAtRisk, expectedShortfall, scenarios, warnings } = report;
  const totals = Object.entries({ trades, failed, value, confidence, valueAtRisk, expectedShortfall });
  return [
    { name: "totals", rows: [["book", date], ...totals, ...warnings.map((warning) => ["warning", warning])] },
    {
      name: "moves",
      rows: [
        ["id", "price", "profitAndLoss"],
        ...scenarios.map((day) => [day.date, value + day.profitAndLoss, day.profitAndLoss]),
      ],
    },
  ];
}

export function riskText(report: RiskReport, format: Format): string {
  if (format === "json") return jsonText(report);
  if (format === "table") return riskTable(report);
  const lines = report.scenarios.map(({ date, profitAndLoss }) =>
    csvLine([date, report.value + profitAndLoss, profitAndLoss]),
  );
  return csvLine(["id", "price", "profitAndLoss"]) + lines.join("");
}
