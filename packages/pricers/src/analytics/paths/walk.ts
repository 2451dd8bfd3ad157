import type { PathBlock, Row } from "@x/montecarlo";
import { decayIntegral } from "@x/special-fns";

/** `rate` also covers spreads and hazards: all that is quoted in percent a year. */
export type StateUnit = "rate" | "volatility" | "variance" | "price";

export interface State {
  readonly name: string;
  readonly unit: StateUnit;
  /** Whether it is the short rate, to which a curve adds the deterministic shift. */
  readonly isShortRate?: boolean;
}

/** Equal steps: `times` runs from 0 to the horizon, `length` apart. */
export interface PathGrid {
  readonly times: readonly number[];
  readonly length: number;
}

/** How a model's main states move. */
export interface StateWalk {
  readonly states: readonly State[];
  /** Calls `record` at each time of the grid in turn, with a row for each state. */
  walk(block: PathBlock, record: (rows: readonly Row[]) => void): void;
}

/** dx = meanReversion·(level − x) dt + volatility·dW */
export interface Reverting {
  readonly meanReversion: number;
  readonly level: number;
  readonly volatility: number;
}

/** The exact step of such a process, on the normals `z`. */
export function revert(block: PathBlock, x: Row, process: Reverting, length: number, z: Row): void {
  const kept = Math.exp(-process.meanReversion * length);
  const width = process.volatility * Math.sqrt(decayIntegral(2 * process.meanReversion, length));
  block.combine(x, process.level * (1 - kept), kept, x, width, z);
}

/** Fills `out` with new normals that have the given correlation with `z`. */
export function drawCorrelated(block: PathBlock, out: Row, correlation: number, z: Row): void {
  block.normals(out);
  block.combine(out, 0, Math.sqrt(1 - correlation * correlation), out, correlation, z);
}
