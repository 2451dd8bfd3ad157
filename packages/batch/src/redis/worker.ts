import { randomUUID } from "node:crypto";
import { Worker } from "bullmq";
import type { Pool } from "../pool.js";
import { connect, opened, within } from "./connection.js";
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
const LEAVING_MS: number = 10_000;

export async function openWorker(options: RedisOptions, pool: Pool): Promise<RedisWorker> {
  const link = await connect(options);
  const { commands, listener } = link;

  const serve = async (ticket: Ticket): Promise<void> => {
    const claimed = await claim(commands, ticket);
    if (!claimed) return;
    const entry: Entry =
      claimed.tries > MOST_TRIES
        ? { fault: `${MOST_TRIES} workers in turn were lost while they priced the same chunk` }
        : await pool.run(claimed.task).then(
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
    // One more than the threads, so that a task is at hand when a thread comes free.
    concurrency: pool.width() + 1,
    lockDuration: LOCK_MS,
    // The clients look for stalled tasks, so an idle worker writes no key.
    skipStalledCheck: true,
    drainDelay: 1,
    runRetryDelay: 250,
  });
  // The link tells of a lost connection, and a client sends again whatever was lost with it.
  worker.on("error", (): void => {});

  const presence: Presence = { id: randomUUID(), version: options.version, width: pool.width() };
  listener.on("message", (_: string, replyTo: string): void => {
    commands.publish(replyTo, JSON.stringify(presence)).catch((): void => {});
  });
  await Promise.all([listener.subscribe(link.channel(ROLL_CALL)), opened(worker)]);

  return {
    address: link.address,
    async close(): Promise<void> {
      listener.disconnect();
      await within(LEAVING_MS, worker.close(link.trouble() !== undefined));
      link.close();
    },
  };
}
