import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import type { Piscina } from "piscina";
import { BatchError, type Pool } from "./pool.js";
import { type Outcome, runTask, TASK_MS, type Task } from "./task.js";

export interface ThreadOptions {
  /** How many threads; one for each core by default. */
  readonly workers?: number;
  /** Start the threads now. Otherwise the calling thread does the first 0.15 s of work, and a small job starts none. */
  readonly eager?: boolean;
  /** For chunks of a program's own kinds: its wrapper of `runTask`, and a module that exports it by that name. */
  readonly runner?: { readonly file: string; runTask(task: Task): Outcome };
}

/** A pool of threads, which says how many it has started. */
export interface ThreadPool extends Pool {
  threads(): number;
}

const MOST_WORKERS: number = 1024;
/** A task's garbage dies young. A larger nursery is no faster, and costs memory in every thread. */
const NURSERY_MB: number = 24;

function ownRunner(): string {
  return createRequire(typeof __filename === "string" ? __filename : import.meta.url).resolve("@x/batch");
}

async function startThreads(workers: number, filename: string): Promise<Piscina> {
  const { Piscina } = await import("piscina");
  const threads = new Piscina({
    filename,
    name: "runTask",
    minThreads: workers,
    maxThreads: workers,
    recordTiming: false,
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MB },
  });
  // A thread that dies also fails its task, and that is what gets reported.
  return threads.on("error", (): void => {});
}

/** A pool of this machine's threads. */
export function threadPool({ workers = availableParallelism(), eager, runner }: ThreadOptions = {}): ThreadPool {
  if (!(Number.isInteger(workers) && workers >= 1 && workers <= MOST_WORKERS))
    throw new BatchError(`workers must be a whole number from 1 to ${MOST_WORKERS}, got ${workers}`);
  let started: Promise<Piscina> | undefined;
  let [spentMs, isClosed] = [0, false];
  const start = (): Promise<Piscina> => {
    started ??= startThreads(workers, runner?.file ?? ownRunner());
    return started;
  };
  if (eager) start().catch((): void => {});
  return {
    async run(task: Task): Promise<Outcome> {
      if (isClosed) throw new BatchError("the pool is closed");
      if (!started && spentMs < TASK_MS && !("batches" in task)) {
        const begin = performance.now();
        const outcome = (runner?.runTask ?? runTask)(task);
        spentMs += performance.now() - begin;
        return outcome;
      }
      try {
        return await (await start()).run(task);
      } catch (error) {
        throw new BatchError(`a worker thread failed: ${(error as Error).message}`);
      }
    },
    width: () => workers,
    threads: () => (started ? workers : 0),
    async close(): Promise<void> {
      isClosed = true;
      await started?.then(
        (threads) => threads.destroy(),
        (): void => {},
      );
    },
  };
}
