// What a worker does. A row may take microseconds or minutes, so a task stops when its time is up and says how far it got.
import type { Moments } from "@x/montecarlo";
import type { PricingRequest } from "@x/pricers";
import { type Chunk, type OpenChunk, openRequests, type RequestChunk } from "./chunk.js";
import { leadSimulation, type OpenRound, type Rounds, runShare } from "./replay.js";
import { openScenarios, type ScenarioChunk } from "./risk/scenarios.js";

export interface RowsTask {
  readonly chunk: Chunk;
  readonly from: number;
  /** The end of the chunk by default. */
  readonly to?: number;
  /** What is known of the first row's simulations. */
  readonly rounds?: Rounds;
}

export interface RowsOutcome {
  readonly output: unknown;
  /** The first row that was not priced. */
  readonly next: number;
  /** The rows of the whole chunk. */
  readonly count: number;
  /** The simulation that row `next` is waiting for. */
  readonly open?: OpenRound;
}

export interface PathsTask {
  readonly chunk: Chunk;
  readonly row: number;
  readonly rounds: Rounds;
  readonly batches: readonly [from: number, to: number];
}

/** Plain data that a pool carries to a worker. */
export type Task = RowsTask | PathsTask;
/** Plain data that a pool carries back. */
export type Outcome = RowsOutcome | Moments[];

export const TASK_MS: number = 150;

function asksForPaths(request: unknown): boolean {
  const method = (request as PricingRequest | null | undefined)?.method;
  return method?.type === "monte-carlo" || method?.paths !== undefined;
}

function priceRows(chunk: OpenChunk, { from, to = chunk.count, rounds = [] }: RowsTask): RowsOutcome {
  const priceOne = chunk.price;
  const deadline = performance.now() + TASK_MS;
  // An error is slow to make, and a book may have as many blank lines as trades.
  const absent = priceOne(undefined);
  let next = from;
  while (next < to && (next === from || performance.now() < deadline)) {
    const request = chunk.request(next);
    const result = asksForPaths(request)
      ? leadSimulation((executor) => priceOne(request, executor), next === from ? rounds : [])
      : request === undefined
        ? absent
        : priceOne(request);
    if ("begun" in result) return { output: chunk.output(), next, count: chunk.count, open: result };
    chunk.accept(next++, result);
  }
  return { output: chunk.output(), next, count: chunk.count };
}

function openChunk(chunk: Chunk, openOwn?: (chunk: never) => OpenChunk): OpenChunk {
  if (chunk.kind === "requests") return openRequests(chunk as RequestChunk);
  if (chunk.kind === "scenarios") return openScenarios(chunk as ScenarioChunk);
  if (openOwn) return openOwn(chunk as never);
  throw new Error(`this worker cannot open a chunk of kind ${chunk.kind}`);
}

/** Runs one task here and now. A program with chunks of its own kinds wraps this, and passes the function that opens them. */
export function runTask(task: Task, openOwn?: (chunk: never) => OpenChunk): Outcome {
  const chunk = openChunk(task.chunk, openOwn);
  if (!("batches" in task)) return priceRows(chunk, task);
  const request = chunk.request(task.row);
  return runShare((executor) => chunk.price(request, executor), task.rounds, ...task.batches);
}
