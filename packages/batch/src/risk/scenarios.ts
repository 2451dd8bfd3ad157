import type { CurveSpec } from "@x/curves";
import { bookPricer, type PricingFailure, type PricingRequest } from "@x/pricers";
import type { Chunk, OpenChunk } from "../chunk.js";
import { product } from "./moves.js";

/** Each request under each move. All the requests of one move come together, so that they share its market. */
export interface ScenarioChunk extends Chunk {
  readonly kind: "scenarios";
  readonly requests: readonly PricingRequest[];
  readonly moves: readonly CurveSpec[];
}

export interface ScenarioPrices {
  /** NaN where pricing failed. */
  readonly prices: Float64Array;
  /** The first failure of each request that had one. */
  readonly failures: readonly (readonly [row: number, failure: PricingFailure["failure"]])[];
}

export function openScenarios({ requests, moves }: ScenarioChunk): OpenChunk<ScenarioPrices> {
  const prices: number[] = [];
  const failures = new Map<number, ScenarioPrices["failures"][number]>();
  const built = new Map<CurveSpec, CurveSpec>();
  let current: CurveSpec | undefined;
  const moved = (curve: CurveSpec | undefined, move: CurveSpec): CurveSpec | undefined => {
    if (move !== current) built.clear();
    current = move;
    if (curve && !built.has(curve)) built.set(curve, product(curve, move, 1));
    return curve && built.get(curve);
  };
  return {
    count: requests.length * moves.length,
    price: bookPricer({ impliedVolatilities: false }),
    request(row: number): PricingRequest {
      const { valuationDate, model, instrument, method, curve, projectionCurve } = requests[row % requests.length];
      const move = moves[Math.floor(row / requests.length)];
      return {
        valuationDate,
        model,
        instrument,
        method,
        curve: moved(curve, move),
        projectionCurve: moved(projectionCurve, move),
      };
    },
    accept(row, result): void {
      prices.push("failure" in result ? Number.NaN : result.price);
      const index = row % requests.length;
      if ("failure" in result && !failures.has(index)) failures.set(index, [row, result.failure]);
    },
    output: () => ({ prices: Float64Array.from(prices), failures: [...failures.values()] }),
  };
}
