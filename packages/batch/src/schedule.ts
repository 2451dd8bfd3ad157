// Keeps a pool busy and the results in order. How work is cut depends only on the chunks and on the outcomes of earlier
// tasks, never on the pool, so a job that is started again asks for the very tasks whose outcomes Redis has kept.
import type { Moments } from "@x/montecarlo";
import { type Chunk, groupsOf, type PricedRequest, type RequestChunk } from "./chunk.js";
import type { Pool } from "./pool.js";
import type { OpenRound } from "./replay.js";
import type { Outcome, RowsOutcome, RowsTask, Task } from "./task.js";

/** Rows `from` to `to` of a chunk of `count` rows, priced. */
export interface Part<Own extends Chunk, Output> {
  readonly chunk: Own;
  readonly from: number;
  readonly to: number;
  readonly count: number;
  readonly output: Output;
}

/** A place in the order of results. It holds a task to start, a running task, or what a task left. */
interface Slot {
  task?: Task;
  part?: Part<Chunk, unknown>;
  /** How much of its chunk is done once this slot and those before it are. */
  reached?: { readonly chunk: Chunk; readonly share: number };
  settle?(outcome: Outcome): Slot[];
}

const CHUNK_REQUESTS: number = 1000;
/** What is left of a task is cut into no more than this, and each cut may be cut again. */
const MOST_CUTS: number = 64;
const TASKS_PER_WORKER: number = 2;
/** Finished parts wait behind a slow one. This bounds their memory. */
const SLOTS_PER_WORKER: number = 16;

function cuts(from: number, to: number, least: number): [number, number][] {
  const count = Math.min(Math.ceil((to - from) / Math.max(least, 1)), MOST_CUTS);
  const edge = (i: number): number => from + Math.ceil(((to - from) * i) / count);
  return Array.from({ length: count }, (_, i) => [edge(i), edge(i + 1)]);
}

/** The shares of a round. The last to finish is followed by the task that takes the row up again. */
function roundSlots(chunk: Chunk, row: number, count: number, { rounds, begun, batches, share }: OpenRound): Slot[] {
  const spans = cuts(begun.length, batches, share);
  const shares: Moments[][] = [];
  let left = spans.length;
  return spans.map((span, i) => ({
    task: { chunk, row, rounds, batches: span },
    settle(moments: Outcome): Slot[] {
      shares[i] = moments as Moments[];
      if (--left > 0)
        return rounds.length > 0 ? [] : [{ reached: { chunk, share: (row + span[1] / batches) / count } }];
      return [rowsSlot({ chunk, from: row, to: row + 1, rounds: [...rounds, [...begun, ...shares.flat()]] })];
    },
  }));
}

function rowsSlot(task: RowsTask): Slot {
  const { chunk, from } = task;
  const settle = (outcome: Outcome): Slot[] => {
    const { output, next, count, open } = outcome as RowsOutcome;
    const done: Slot = { part: { chunk, from, to: next, count, output }, reached: { chunk, share: next / count || 0 } };
    // Three quarters of what this task managed will most likely fit into the next one's time.
    const rest = cuts(open ? next + 1 : next, task.to ?? count, 0.75 * (next - from));
    return [
      ...(next > from || count === 0 ? [done] : []),
      ...(open ? roundSlots(chunk, next, count, open) : []),
      ...rest.map(([start, end]) => rowsSlot({ chunk, from: start, to: end })),
    ];
  };
  return { task, settle };
}

/**
 * Prices chunks on a pool, and yields their parts in order. It reads only a little ahead of whoever takes the parts.
 * `onProgress` hears what share of the foremost chunk is done.
 */
export async function* priceChunks<Own extends Chunk, Output>(
  chunks: AsyncIterable<Own>,
  pool: Pool,
  onProgress?: (chunk: Own, share: number) => void,
): AsyncGenerator<Part<Own, Output>> {
  const source = chunks[Symbol.asyncIterator]();
  const line: Slot[] = [];
  let [running, isReading, hasEnded, hasLeft] = [0, false, false, false];
  let fault: { readonly error: unknown } | undefined;
  let wake = (): void => {};

  const follow = <Value>(promise: Promise<Value>, then: (value: Value) => void): void => {
    promise
      .then((value) => {
        then(value);
        feed();
      })
      .catch((error: unknown) => {
        fault ??= { error };
      })
      .finally(() => wake());
  };
  const feed = (): void => {
    const hasRoom = (): boolean => !hasLeft && !fault && running < TASKS_PER_WORKER * pool.width();
    for (let i = 0; i < line.length && hasRoom(); i++) {
      const slot = line[i];
      if (!slot.task) continue;
      running++;
      follow(pool.run(slot.task), (outcome) => {
        running--;
        line.splice(line.indexOf(slot), 1, ...(slot.settle?.(outcome) ?? []));
      });
      slot.task = undefined;
    }
    if (isReading || hasEnded || !hasRoom() || line.length >= SLOTS_PER_WORKER * pool.width()) return;
    isReading = true;
    follow(source.next(), (read) => {
      isReading = false;
      if (read.done) hasEnded = true;
      else line.push(rowsSlot({ chunk: read.value, from: 0 }));
    });
  };

  try {
    for (feed(); line.length > 0 || !hasEnded; feed()) {
      if (line.length > 0 && !line[0].settle) {
        const { part, reached } = line.shift() as Slot;
        if (reached) onProgress?.(reached.chunk as Own, reached.share);
        if (part) yield part as Part<Own, Output>;
      } else if (fault) throw fault.error;
      else
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
    }
  } finally {
    hasLeft = true;
    // Not awaited: the source may be waiting for input that never comes.
    source.return?.().catch((): void => {});
  }
}

/**
 * Prices requests on a pool, and yields for each, in order, the very row that `priceAll` gives.
 * @example
 * const pool = threadPool();
 * for await (const row of priceBook(requests, pool)) console.log(row);
 * await pool.close();
 */
export async function* priceBook(
  requests: Iterable<unknown> | AsyncIterable<unknown>,
  pool: Pool,
): AsyncGenerator<PricedRequest> {
  async function* chunks(): AsyncGenerator<RequestChunk> {
    for await (const group of groupsOf(requests, CHUNK_REQUESTS)) yield { kind: "requests", requests: group };
  }
  for await (const { output } of priceChunks<RequestChunk, PricedRequest[]>(chunks(), pool)) yield* output;
}
