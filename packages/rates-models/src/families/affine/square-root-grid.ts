import type { SquareRootProcess } from "@x/montecarlo";
import type { Span } from "@x/solvers/internal";
import { decayIntegral } from "@x/special-fns";

/** Standard deviations of the root that a grid reaches beyond its mean. */
const SPAN: number = 6;

export function meanAt({ inflow, reversion }: SquareRootProcess, start: number, t: number): number {
  return start * Math.exp(-reversion * t) + inflow * decayIntegral(reversion, t);
}

/** A grid for a square-root process over a period. It is even in the root, whose volatility is constant. */
export function rootGrid(process: SquareRootProcess, start: number, { from, to }: Span, cells: number): Float64Array {
  const roots = [from, to].map((t) => Math.sqrt(meanAt(process, start, t)));
  const [low, high] = [Math.min(...roots), Math.max(...roots)];
  const deviation = (process.volatility / 2) * Math.sqrt(decayIntegral(process.reversion, to));
  const margin = SPAN * deviation + (high - low) / 2 + 1e-5 * high + 1e-12;
  const bottom = Math.max(low - margin - deviation, 0);
  return Float64Array.from({ length: cells + 1 }, (_, i) => (bottom + ((high + margin - bottom) * i) / cells) ** 2);
}
