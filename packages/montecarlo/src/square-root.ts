import { decayIntegral } from "@x/special-fns";
import { kernel } from "./kernel.js";
import type { Row } from "./path-block.js";

/** dv = (inflow − reversion·v) dt + volatility·√v dZ. The reversion may be zero or negative. */
export interface SquareRootProcess {
  readonly inflow: number;
  readonly reversion: number;
  readonly volatility: number;
}

/**
 * Advances `value` by one step on the given normals. It leaves the mean of the old and new values in `average`, and
 * (new value − its expectation) / volatility in `innovation`, which stays exact as the volatility goes to 0.
 * ∫ √v dZ over the step is about (1 + reversion·length/2) times the innovation.
 */
export type SquareRootStep = (value: Row, average: Row, innovation: Row, normals: Row) => void;

/** Andersen's quadratic-exponential step of the given length. It matches two moments and never goes negative. */
export function squareRootStep(process: SquareRootProcess, length: number): SquareRootStep {
  const { inflow, reversion, volatility } = process;
  const kept = Math.exp(-reversion * length);
  const span = decayIntegral(reversion, length);
  const { stepSquareRoot } = kernel();
  return (value, average, innovation, normals) =>
    stepSquareRoot(
      value,
      average,
      innovation,
      normals,
      inflow * span,
      kept,
      (inflow * span * span) / 2,
      kept * span,
      volatility,
    );
}
