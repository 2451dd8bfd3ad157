import { randomUUID } from "node:crypto";
import { Worker } from "bullmq";
import type { Pool } from "../pool.js";
import type { Outcome, Task } from "../task.js";
import { connect, opened, refusalOf, WITHOUT_INFO, within } from "./connection.js";
import {
  claim,
  type Entry,
  KEY_PREFIX,
  LOCK_MS,
  type Presence,
  queueName,
  ROLL_CALL,
  record,
  type Ticket,
} from "./ledger.js";
import type { RedisOptions, RedisWorker } from "./options.js";

/** A task that has been lost this often is most likely what kills its workers. */
const MOST_TRIES: number = 5;
/** How long a worker that is leaving waits for Redis, once it has nothing more to price. */
const LEAVING_MS: number = 10_000;

export async function openWorker(options: RedisOptions, pool: Pool): Promise<RedisWorker> {
  const link = await connect(options);
  const { commands, listener } = link;

  let [running, lastFinished, isLeaving] = [0, 0, false];
  const run = (task: Task): Promise<Outcome> => {
    running++;
    return pool.run(task).finally((): void => {
      [running, lastFinished] = [running - 1, performance.now()];
    });
  };
  const serve = async (ticket: Ticket): Promise<void> => {
    const claimed = await claim(commands, ticket);
    if (!claimed) return;
    const entry: Entry =
      claimed.tries > MOST_TRIES
        ? { fault: `${MOST_TRIES} workers in turn were lost while they priced the same chunk` }
        : await run(claimed.task).then(
            (outcome) => ({ outcome }),
            (error: Error) => ({ fault: error.message }),
          );
    // Outcomes that cannot be kept, as when Redis is full, must end the job and not be priced for ever.
    const keep = (kept: Entry): Promise<void> => record(commands, ticket, kept, link.channel(ticket.ledger));
    await keep(entry).catch((error: Error) => keep({ fault: `Redis did not take a result: ${error.message}` }));
  };
  const worker = new Worker<Ticket>(queueName(options.version), (job) => serve(job.data), {
    connection: commands,
    prefix: KEY_PREFIX,
    ...WITHOUT_INFO,
    // One more than the threads, so that a task is at hand when a thread comes free.
    concurrency: pool.width() + 1,
    lockDuration: LOCK_MS,
    // The clients look for stalled tasks, so an idle worker writes no key.
    skipStalledCheck: true,
    drainDelay: 1,
    runRetryDelay: 250,
  });
  // The link tells of a lost connection, and a client sends again whatever was lost with it.
  worker.on("error", link.check).on("failed", (_, error): void => link.check(error));

  const presence: Presence = { id: randomUUID(), version: options.version, width: pool.width() };
  listener.on("message", (_: string, replyTo: string): void => {
    // A worker that is leaving still answers, or its client would give up on the chunks that it is finishing.
    commands.publish(replyTo, JSON.stringify(isLeaving ? { ...presence, width: 0 } : presence)).catch(link.check);
  });
  const close = async (): Promise<void> => {
    isLeaving = true;
    const closed = worker.close(link.trouble() !== undefined).then(() => true);
    const isWorking = (): boolean => running > 0 || performance.now() - lastFinished < LEAVING_MS;
    while (!(await within(LEAVING_MS, closed)) && isWorking());
    link.close();
  };
  try {
    await Promise.all([link.subscribe(link.channel(ROLL_CALL)), opened(worker)]);
  } catch (error) {
    await opened(worker);
    await close();
    throw refusalOf(link, error as Error);
  }
  const refused = link.refused.then(async (error) => {
    await within(LEAVING_MS, worker.close(true));
    link.close();
    return error;
  });
  return { address: link.address, refused, close };
}
