// Pricing is synchronous and pure, so a simulation is shared out by replay. Each worker prices the request from its
// start, is handed the moments of the rounds that are done, and stops inside the first round that is not.
import type { BatchExecutor, Moments } from "@x/montecarlo";
import type { PricedRequest } from "./chunk.js";

/** The moments of each batch of each finished round. */
export type Rounds = readonly (readonly Moments[])[];

/** A round that is too long for one worker. */
export interface OpenRound {
  readonly rounds: Rounds;
  /** The moments of its first batches. */
  readonly begun: readonly Moments[];
  readonly batches: number;
  /** How many batches are worth a task of their own. */
  readonly share: number;
}

type PriceWith = (executor: BatchExecutor) => PricedRequest;

/** The first batches run before the code is optimised, so the pace is judged only after this long. */
const TRIAL_MS: number = 40;
const SHARE_MS: number = 100;
/** A share must outweigh the replay that comes before it. */
const SHARE_PER_REPLAY: number = 4;
const STOP: Error = /* @__PURE__ */ new Error("the replay stops here");

/** Prices a request, unless it comes to a round that is worth sharing out. */
export function leadSimulation(priceWith: PriceWith, known: Rounds): PricedRequest | OpenRound {
  const rounds = [...known];
  let [next, start] = [0, performance.now()];
  let open: OpenRound | undefined;
  const result = priceWith((batches, run) => {
    if (open) throw STOP;
    if (next < known.length) return known[next++];
    const begin = performance.now();
    const shareMs = Math.max(SHARE_MS, SHARE_PER_REPLAY * (begin - start));
    const begun: Moments[] = [];
    for (let last = begin; begun.length < batches.length; ) {
      begun.push(run(batches[begun.length]));
      const now = performance.now();
      const share = Math.ceil(shareMs / (now - last));
      if (now - begin > TRIAL_MS && batches.length - begun.length >= 3 * share) {
        open = { rounds, begun, batches: batches.length, share };
        throw STOP;
      }
      last = now;
    }
    // A replay will not run these batches again.
    start += performance.now() - begin;
    rounds.push(begun);
    return begun;
  });
  return open ?? result;
}

/** The moments of batches `from` to `to` of the round that follows `known`. */
export function runShare(priceWith: PriceWith, known: Rounds, from: number, to: number): Moments[] {
  let next = 0;
  let moments: Moments[] | undefined;
  const result = priceWith((batches, run) => {
    if (next < known.length) return known[next++];
    moments ??= batches.slice(from, to).map((batch) => run(batch));
    throw STOP;
  });
  if (moments) return moments;
  throw new Error(`a simulation could not be replayed${"failure" in result ? `: ${result.failure.message}` : ""}`);
}
