import { PricingError } from "../request/errors.js";

/** A price as a function of the size of a move. It throws `PricingError` where the move is not allowed. */
export type Moved = (move: number) => number;

function attempt(moved: Moved, move: number): number | undefined {
  try {
    return moved(move);
  } catch (error) {
    if (error instanceof PricingError) return undefined;
    throw error;
  }
}

/** The derivative at 0, to second order, from the side that `step` points to. */
export function oneSidedSlope(moved: Moved, base: number, step: number): number {
  return (4 * moved(step) - moved(2 * step) - 3 * base) / (2 * step);
}

export interface Derivatives {
  readonly slope: number;
  readonly curvature: number;
}

/** Central differences, or one-sided ones at the edge of what is allowed. Undefined if neither side is. */
export function derivatives(moved: Moved, base: number, step: number): Derivatives | undefined {
  const [up, down] = [attempt(moved, step), attempt(moved, -step)];
  if (up !== undefined && down !== undefined)
    return { slope: (up - down) / (2 * step), curvature: (up - 2 * base + down) / step ** 2 };
  const [near, signed] = up === undefined ? [down, -step] : [up, step];
  const far = near === undefined ? undefined : attempt(moved, 2 * signed);
  if (near === undefined || far === undefined) return undefined;
  return { slope: (4 * near - far - 3 * base) / (2 * signed), curvature: (far - 2 * near + base) / step ** 2 };
}
