import { kernel, newRow, valuesOf } from "./kernel.js";
import type { Row } from "./path-block.js";
import { SOBOL_DIMENSIONS, sobolCoordinate } from "./sobol.js";

/** One draw of a Brownian bridge: it fixes a driver's path at `at`, given the path at `left` and `right`, if any. */
interface BridgePoint {
  readonly driver: number;
  readonly left: number;
  readonly at: number;
  readonly right?: number;
}

/** The ends of all drivers first, then the midpoints, breadth first: the best Sobol coordinates go where most variance is. */
function bridgeOrder(drivers: readonly number[]): BridgePoint[] {
  const points: BridgePoint[] = drivers.flatMap((steps, driver) => (steps > 0 ? [{ driver, left: 0, at: steps }] : []));
  for (const { driver, left, at, right } of points) {
    if (at - left > 1) points.push({ driver, left, at: (left + at) >> 1, right: at });
    if (right !== undefined && right - at > 1) points.push({ driver, left: at, at: (at + right) >> 1, right });
  }
  return points;
}

/** Hands out a driver's next increments. */
export type NormalSource = (out: Row, driver: number) => void;

/**
 * Normal increments from scrambled Sobol points through a Brownian bridge, for the block that starts at a given point.
 * The finest detail, past the Sobol table's dimensions, is pseudo-random.
 */
export function bridgedSobol(drivers: readonly number[], word: () => number): (first: number) => NormalSource {
  const order = bridgeOrder(drivers);
  const coordinates = order.slice(0, SOBOL_DIMENSIONS).map((_, dimension) => sobolCoordinate(dimension, word));
  const { addScaled, affine, combine, drawNormals, normalInverse } = kernel();
  return (first) => {
    const paths = drivers.map((steps) => Array.from({ length: steps + 1 }, () => newRow()));
    order.forEach(({ driver, left, at, right }, dimension) => {
      const path = paths[driver];
      if (dimension < coordinates.length) {
        coordinates[dimension](valuesOf(path[at]), first);
        normalInverse(path[at], path[at]);
      } else drawNormals(path[at], false);
      if (right === undefined) affine(path[at], 0, Math.sqrt(at), path[at]);
      else {
        const share = (right - at) / (right - left);
        combine(path[at], 0, Math.sqrt((at - left) * share), path[at], share, path[left]);
        addScaled(path[at], 1 - share, path[right]);
      }
    });
    const taken = drivers.map(() => 0);
    return (out, driver) => {
      const step = taken[driver]++;
      if (!(step < drivers[driver]))
        throw new RangeError(`driver ${driver} has no increment ${step + 1}: declare it in drivers`);
      combine(out, 0, 1, paths[driver][step + 1], -1, paths[driver][step]);
    };
  };
}
