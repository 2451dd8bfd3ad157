import type { CurveMove } from "./moves.js";
import type { Revaluation } from "./revalue.js";
import { type TailRisk, tailRisk } from "./tail.js";

export interface RiskSummary extends TailRisk {
  readonly trades: number;
  readonly value: number;
  /** The sum of the errors of today's prices. */
  readonly error: number;
  readonly confidence: number;
  readonly scenarios: readonly { readonly date: string; readonly profitAndLoss: number }[];
  readonly warnings: readonly string[];
}

export interface BookRisk {
  add(trade: Revaluation): void;
  summary(confidence: number): RiskSummary;
}

const MOST_WARNINGS: number = 20;

/** Sums revalued trades into a book. Trades added in the same order give the same sums, bit for bit. */
export function bookRisk(moves: readonly CurveMove[]): BookRisk {
  const profits = new Float64Array(moves.length);
  const warned = new Map<string, { readonly first: string; count: number }>();
  let [trades, value, error, untold] = [0, 0, 0, 0];
  return {
    add(trade: Revaluation): void {
      [trades, value, error] = [trades + 1, value + trade.price, error + trade.error];
      for (let i = 0; i < profits.length; i++) profits[i] += trade.profits[i];
      for (const warning of trade.warnings) {
        const known = warned.get(warning);
        if (known) known.count++;
        else if (warned.size < MOST_WARNINGS)
          warned.set(warning, { first: String(trade.id ?? `trade ${trades}`), count: 1 });
        else untold++;
      }
    },
    summary(confidence: number): RiskSummary {
      const tail = tailRisk(profits, confidence);
      const warnings = [...warned].map(
        ([text, { first, count }]) => `${first}${count > 1 ? ` and ${count - 1} more` : ""}: ${text}`,
      );
      if (untold > 0) warnings.push(`The trades have ${untold} more warnings, which pricing the book shows.`);
      const needed = Math.ceil(1 / (1 - confidence) - 1e-6);
      if (moves.length < needed)
        warnings.unshift(
          `This confidence needs at least ${needed} moves; with ${moves.length}, both figures are only the worst loss.`,
        );
      const scenarios = moves.map(({ date }, i) => ({ date, profitAndLoss: profits[i] }));
      return { trades, value, error, confidence, ...tail, scenarios, warnings };
    },
  };
}
