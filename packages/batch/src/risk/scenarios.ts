import type { CurveSpec } from "@x/curves";
import { bookPricer, type PricingFailure, type PricingRequest, type Volatilities } from "@x/pricers";
import type { Chunk, OpenChunk } from "../chunk.js";
import { type CurveMove, indexOf, product, withoutQuotes } from "./moves.js";
import { movedVolatilities } from "./volatility-moves.js";

/** Each request under each move. All the requests of one move come together, so that they share its market. */
export interface ScenarioChunk extends Chunk {
  readonly kind: "scenarios";
  readonly requests: readonly PricingRequest[];
  readonly moves: readonly Omit<CurveMove, "date">[];
}

export interface ScenarioPrices {
  /** NaN where pricing failed. */
  readonly prices: Float64Array;
  /** The first failure of each request that had one. */
  readonly failures: readonly (readonly [row: number, failure: PricingFailure["failure"]])[];
}

/** What has been made for one request's part, by the other parts that it depends on. */
type Memory<Part> = Map<Part, Map<string | undefined, Map<unknown, Part>>>;

function recalled<Part>(
  memory: Memory<Part>,
  part: Part,
  date: string | undefined,
  other: unknown,
  make: () => Part,
): Part {
  const byDate = memory.get(part) ?? new Map();
  const byOther = byDate.get(date) ?? new Map();
  if (!byOther.has(other)) memory.set(part, byDate.set(date, byOther.set(other, make())));
  return byOther.get(other);
}

export function openScenarios({ requests, moves }: ScenarioChunk): OpenChunk<ScenarioPrices> {
  const prices: number[] = [];
  const failures = new Map<number, ScenarioPrices["failures"][number]>();
  const [curves, surfaces]: [Memory<CurveSpec>, Map<Volatilities, Volatilities>] = [new Map(), new Map()];
  let current: ScenarioChunk["moves"][number] | undefined;
  return {
    count: requests.length * moves.length,
    price: bookPricer({ impliedVolatilities: false }),
    request(row: number): PricingRequest {
      const request = requests[row % requests.length];
      const { valuationDate, model, instrument, method, curve, projectionCurve, creditCurve, volatilities } = request;
      const move = moves[Math.floor(row / requests.length)];
      if (move !== current) for (const memory of [curves, surfaces]) memory.clear();
      current = move;
      const moved = (own: CurveSpec | undefined, discount?: CurveSpec): CurveSpec | undefined =>
        own &&
        recalled(curves, own, valuationDate, discount, () =>
          product(withoutQuotes(own, valuationDate, discount), move.indexCurves?.[indexOf(own)] ?? move.curve, 1),
        );
      if (volatilities && move.volatilities && !surfaces.has(volatilities))
        surfaces.set(volatilities, movedVolatilities(volatilities, move.volatilities));
      return {
        valuationDate,
        model,
        instrument,
        method,
        curve: moved(curve),
        projectionCurve: moved(projectionCurve, curve),
        creditCurve,
        volatilities: volatilities && (surfaces.get(volatilities) ?? volatilities),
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
