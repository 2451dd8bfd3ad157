// The client holds each task until it has the outcome, and keeps making sure that Redis has the task too. That one rule
// covers a lost message, a restart of Redis with or without its data, and a client that was started again.
import { Queue, Worker } from "bullmq";
import { BatchError, type Pool } from "../pool.js";
import type { Outcome, Task } from "../task.js";
import { connect, type Link, opened, PASSING, refusalOf, WITHOUT_INFO, within } from "./connection.js";
import {
  digestOf,
  entryOf,
  isOffered,
  jobIdOf,
  KEY_PREFIX,
  offer,
  queueName,
  type Ticket,
  withdraw,
} from "./ledger.js";
import type { RedisPoolOptions } from "./options.js";
import { CALL_MS, openRoll } from "./roll-call.js";

interface Pending {
  readonly ticket: Ticket;
  readonly task: Task;
  /** Two chunks of a book may be the same. */
  readonly callers: { resolve(outcome: Outcome): void; reject(error: Error): void }[];
  isBusy: boolean;
}

interface TaskQueue {
  add(ticket: Ticket): Promise<unknown>;
  close(): Promise<unknown>;
}

const STALL_CHECK_MS: number = 1000;
const LEAVING_MS: number = 3000;
const FULL: RegExp = /\bOOM\b/;

function openQueue({ commands, check }: Link, version: string): TaskQueue {
  const settings = { connection: commands, prefix: KEY_PREFIX, ...WITHOUT_INFO };
  const queue = new Queue<Ticket>(queueName(version), { ...settings, skipMetasUpdate: true }).on("error", check);
  // This takes no task. It only returns to the queue those whose worker has died.
  const watch = new Worker(queueName(version), null, {
    ...settings,
    autorun: false,
    stalledInterval: STALL_CHECK_MS,
    runRetryDelay: CALL_MS,
    maxStalledCount: Number.MAX_SAFE_INTEGER,
  }).on("error", check);
  watch.startStalledCheckTimer().catch(check);
  return {
    add: (ticket) => queue.add("task", ticket, { jobId: jobIdOf(ticket), removeOnComplete: true, removeOnFail: true }),
    async close(): Promise<void> {
      await opened(watch, queue);
      await Promise.all([watch.close(true), queue.close()]);
    },
  };
}

export async function openClient(options: RedisPoolOptions): Promise<Pool> {
  const link = await connect(options);
  const { commands, listener } = link;
  const roll = await openRoll(link, options).catch((error: Error) => {
    link.close();
    throw refusalOf(link, error);
  });
  const pending = new Map<string, Pending>();
  let job: { readonly ledger: string; readonly queue: TaskQueue } | undefined;
  let fault: Error | undefined;
  let onFault = (_: Error): void => {};
  let [found, ticks, isFull] = [0, 0, false];

  const fail = (error: Error): void => {
    if (fault || PASSING.test(error.message)) return;
    isFull = FULL.test(error.message);
    fault = isFull
      ? new BatchError(
          `Redis at ${link.address} refused the job: it is out of memory (OOM), so the job's data is freed; raise its maxmemory, or split the book`,
        )
      : refusalOf(link, error);
    onFault(fault);
    for (const { callers } of pending.values()) for (const { reject } of callers) reject(fault);
    pending.clear();
  };
  /** Whether the task is done. */
  const collect = async ({ ticket, callers }: Pending): Promise<boolean> => {
    const entry = await entryOf(commands, ticket);
    if (!entry) return false;
    if ("fault" in entry) throw new BatchError(entry.fault);
    if (pending.get(ticket.digest)?.callers === callers) pending.delete(ticket.digest);
    for (const { resolve } of callers) resolve(entry.outcome);
    return true;
  };
  const ensure = async (one: Pending, isFirst: boolean): Promise<void> => {
    if (one.isBusy) return;
    one.isBusy = true;
    try {
      const [isThere, isDone] = await Promise.all([isOffered(commands, one.ticket), collect(one)]);
      if (isDone && isFirst) found++;
      if (isDone || fault) return;
      if (!isThere) await offer(commands, one.ticket, one.task);
      if (!fault) await job?.queue.add(one.ticket);
    } catch (error) {
      fail(error as Error);
    } finally {
      one.isBusy = false;
    }
  };
  const tick = (): void => {
    try {
      roll.call();
      if (++ticks % 2 === 0) for (const one of pending.values()) void ensure(one, false);
    } catch (error) {
      fail(error as Error);
    }
  };
  listener.on("message", (_: string, digest: string): void => {
    const one = pending.get(digest);
    if (one) collect(one).catch(fail);
  });

  link.refused.then(fail);
  const timer = setInterval(tick, CALL_MS);
  const leave = async (resumable: boolean): Promise<void> => {
    await job?.queue.close();
    // Results that fill Redis could not be taken up again, and would stop every other job.
    if (job) await withdraw(commands, options.version, job.ledger, resumable && !isFull);
  };
  let closed: Promise<void> | undefined;
  const close = (resumable: boolean = false): Promise<void> => {
    clearInterval(timer);
    fail(new BatchError("the pool is closed"));
    if (!closed && found > 0)
      options.onNote?.(`Redis already held the results of ${found} of the chunks, so they were not priced again`);
    closed ??= within(LEAVING_MS, leave(resumable)).then(link.close, link.close);
    return closed;
  };
  try {
    await new Promise<void>((resolve, reject) => {
      onFault = reject;
      roll.attended.then(resolve);
      tick();
    });
  } catch (error) {
    await close();
    throw error;
  }

  return {
    run(task: Task): Promise<Outcome> {
      if (fault) return Promise.reject(fault);
      const digest = digestOf(task);
      if (!job) {
        // A job is named after its first task, so the same job finds the same ledger.
        job = { ledger: digestOf([options.version, digest]), queue: openQueue(link, options.version) };
        link.subscribe(link.channel(job.ledger)).catch(fail);
      }
      const one = pending.get(digest) ?? { ticket: { ledger: job.ledger, digest }, task, callers: [], isBusy: false };
      pending.set(digest, one);
      return new Promise((resolve, reject) => {
        one.callers.push({ resolve, reject });
        void ensure(one, one.callers.length === 1);
      });
    },
    // Twice the threads, to cover the time that tasks and outcomes spend on the way.
    width: () => Math.max(2 * roll.width(), 1),
    close,
  };
}
