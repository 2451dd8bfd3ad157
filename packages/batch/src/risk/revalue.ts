import type { PricingFailure, PricingRequest, PricingResult } from "@x/pricers";
import { groupsOf, type PricedRequest, type RequestChunk } from "../chunk.js";
import type { Pool } from "../pool.js";
import { priceChunks } from "../schedule.js";
import type { CurveMove } from "./moves.js";
import type { ScenarioChunk, ScenarioPrices } from "./scenarios.js";

/** A trade's price today, and what it gains under each move. */
export interface Revaluation extends PricingResult {
  readonly profits: Float64Array;
}

/** Some trades on their way through the moves. */
interface Group {
  readonly today: readonly PricedRequest[];
  /** The requests of those that could be priced today. */
  readonly live: readonly PricingRequest[];
  /** How many trades came before these. */
  readonly before: number;
}

const MOST_TRADES: number = 500;
/** Of the prices that are held for one group. */
const MOST_PRICES: number = 1_000_000;
const CHUNK_PRICES: number = 8000;
const MOST_MOVES: number = 50;
/** Profits are measured from this, so that the sampling of a smooth curve cancels out of them. */
const NO_MOVE: ScenarioChunk["moves"][number] = { curve: { type: "flat", rate: 0 } };

/** A strike at the money was struck today, and must not follow the curve. */
function struck(request: PricingRequest, { details }: PricingResult): PricingRequest {
  const forward = details.forwardRate ?? details.forwardPrice;
  const fields = Object.entries(request.instrument).map(([field, value]) => [
    field,
    value === "atm" ? (forward ?? value) : value,
  ]);
  return { ...request, instrument: Object.fromEntries(fields) };
}

async function* groupsToday(groups: AsyncIterable<unknown[]>, pool: Pool): AsyncGenerator<Group> {
  async function* chunks(): AsyncGenerator<RequestChunk> {
    for await (const requests of groups) yield { kind: "requests", requests };
  }
  let today: PricedRequest[] = [];
  let before = 0;
  for await (const { chunk, output, to, count } of priceChunks<RequestChunk, PricedRequest[]>(chunks(), pool)) {
    today.push(...output);
    if (to < count) continue;
    const live = today.flatMap((row, i) =>
      "failure" in row ? [] : [struck(chunk.requests[i] as PricingRequest, row)],
    );
    yield { today, live, before };
    [today, before] = [[], before + count];
  }
}

/**
 * Prices each request today and after each move of its curves and volatilities, and yields a row for each in order. The model and the
 * date stay as they are. A trade that fails under any move fails as a whole. `onProgress` hears how many trades are done.
 */
export async function* revalueBook(
  requests: Iterable<unknown> | AsyncIterable<unknown>,
  moves: readonly CurveMove[],
  pool: Pool,
  onProgress?: (trades: number) => void,
): AsyncGenerator<Revaluation | PricingFailure> {
  const curves = [NO_MOVE, ...moves];
  const size = Math.min(MOST_TRADES, Math.ceil(MOST_PRICES / curves.length));
  const places = new WeakMap<ScenarioChunk, { readonly group: Group; readonly first: number }>();
  const placeOf = (chunk: ScenarioChunk): { group: Group; first: number } =>
    places.get(chunk) as ReturnType<typeof placeOf>;
  async function* chunks(): AsyncGenerator<ScenarioChunk> {
    for await (const group of groupsToday(groupsOf(requests, size), pool)) {
      const step =
        group.live.length > 0 ? Math.min(MOST_MOVES, Math.ceil(CHUNK_PRICES / group.live.length)) : curves.length;
      for (let first = 0; first < curves.length; first += step) {
        const chunk: ScenarioChunk = {
          kind: "scenarios",
          requests: group.live,
          moves: curves.slice(first, first + step),
        };
        places.set(chunk, { group, first });
        yield chunk;
      }
    }
  }
  const report = (chunk: ScenarioChunk, share: number): void => {
    const { group, first } = placeOf(chunk);
    onProgress?.(group.before + (group.today.length * (first + share * chunk.moves.length)) / curves.length);
  };

  const prices = new Float64Array(size * curves.length);
  const failures = new Map<number, PricingFailure["failure"]>();
  for await (const { chunk, from, to, count, output } of priceChunks<ScenarioChunk, ScenarioPrices>(
    chunks(),
    pool,
    report,
  )) {
    const { group, first } = placeOf(chunk);
    const width = group.live.length;
    prices.set(output.prices, first * width + from);
    for (const [row, failure] of output.failures) {
      const move = moves[first + Math.floor(row / width) - 1];
      const message = `${move ? `under the move of ${move.date}, ` : ""}${failure.message}`;
      if (!failures.has(row % width)) failures.set(row % width, { ...failure, message });
    }
    if (to < count || first + chunk.moves.length < curves.length) continue;
    let next = 0;
    for (const row of group.today) {
      if ("failure" in row) {
        yield row;
        continue;
      }
      const index = next++;
      const failure = failures.get(index);
      const profits = new Float64Array(moves.length);
      for (let i = 0; i < moves.length; i++) profits[i] = prices[(i + 1) * width + index] - prices[index];
      yield failure ? { id: row.id, failure } : { ...row, profits };
    }
    failures.clear();
  }
}
