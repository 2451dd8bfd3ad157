// What Redis holds of a job. BullMQ hands out the tasks, by name only. The job's ledger is one hash with each waiting
// task and each outcome under the digest of the task, so doing a task twice or sending it twice changes nothing.
import { createHash } from "node:crypto";
import { deserialize, serialize } from "node:v8";
import type { Redis } from "ioredis";
import type { Outcome, Task } from "../task.js";

/** The data of a BullMQ job. */
export interface Ticket {
  readonly ledger: string;
  readonly digest: string;
}

export type Entry = { readonly outcome: Outcome } | { readonly fault: string };

/** A worker's answer to a roll call. */
export interface Presence {
  readonly id: string;
  readonly version: string;
  readonly width: number;
}

export const KEY_PREFIX: string = "tenor";
export const ROLL_CALL: string = "roll-call";
/** A task is handed to another worker when its own has been silent for this long. */
export const LOCK_MS: number = 5000;
/** How long the outcomes of a job wait for its client to come back. */
export const KEPT_SECONDS: number = 24 * 3600;

export function digestOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 32);
}

export function queueName(version: string): string {
  return `tasks-${digestOf(version).slice(0, 12)}`;
}

const OFFER: string = `
redis.call("HSET", KEYS[1], "task:" .. ARGV[1], ARGV[2])
redis.call("EXPIRE", KEYS[1], ARGV[3])`;

const CLAIM: string = `
if redis.call("HEXISTS", KEYS[1], "task:" .. ARGV[1]) == 0 or redis.call("HEXISTS", KEYS[1], "done:" .. ARGV[1]) == 1 then
  return 0
end
return redis.call("HINCRBY", KEYS[1], "tries:" .. ARGV[1], 1)`;

// A ledger that is gone belongs to a job that has ended, and must not come back.
const RECORD: string = `
if redis.call("HDEL", KEYS[1], "task:" .. ARGV[1], "tries:" .. ARGV[1]) == 0 then return end
redis.call("HSETNX", KEYS[1], "done:" .. ARGV[1], ARGV[2])
redis.call("PUBLISH", ARGV[3], ARGV[1])`;

// BullMQ cannot remove a job that a dead worker holds, nor drop a queue's own keys only if it is idle.
const WITHDRAW: string = `
local queue, left = ARGV[1], 0
for _, list in ipairs({"wait", "active"}) do
  for _, id in ipairs(redis.call("LRANGE", queue .. list, 0, -1)) do
    if string.sub(id, 1, #ARGV[2]) == ARGV[2] then
      redis.call("LREM", queue .. list, 0, id)
      redis.call("DEL", queue .. id, queue .. id .. ":lock")
    else
      left = left + 1
    end
  end
end
if left > 0 then return end
for _, key in ipairs({"meta", "id", "events", "marker", "stalled", "stalled-check"}) do redis.call("DEL", queue .. key) end`;

function keyOf(ledger: string): string {
  return `${KEY_PREFIX}:ledger:${ledger}`;
}

export function jobIdOf({ ledger, digest }: Ticket): string {
  return `${ledger}-${digest}`;
}

export async function offer(redis: Redis, { ledger, digest }: Ticket, task: Task): Promise<void> {
  await redis.eval(OFFER, 1, keyOf(ledger), digest, serialize(task), KEPT_SECONDS);
}

export async function isOffered(redis: Redis, { ledger, digest }: Ticket): Promise<boolean> {
  return (await redis.hexists(keyOf(ledger), `task:${digest}`)) === 1;
}

/** The task and how often it has been taken, or undefined if it is done or no longer wanted. */
export async function claim(redis: Redis, ticket: Ticket): Promise<{ task: Task; tries: number } | undefined> {
  const key = keyOf(ticket.ledger);
  const [tries, bytes] = await Promise.all([
    redis.eval(CLAIM, 1, key, ticket.digest) as Promise<number>,
    redis.hgetBuffer(key, `task:${ticket.digest}`),
  ]);
  return tries > 0 && bytes ? { task: deserialize(bytes), tries } : undefined;
}

/** Keeps an entry, and tells the client on `channel`. */
export async function record(redis: Redis, { ledger, digest }: Ticket, entry: Entry, channel: string): Promise<void> {
  await redis.eval(RECORD, 1, keyOf(ledger), digest, serialize(entry), channel);
}

/** A fault is read only once, so that the job tries that task anew when it is started again. */
export async function entryOf(redis: Redis, { ledger, digest }: Ticket): Promise<Entry | undefined> {
  const bytes = await redis.hgetBuffer(keyOf(ledger), `done:${digest}`);
  const entry: Entry | undefined = bytes ? deserialize(bytes) : undefined;
  if (entry && "fault" in entry) await redis.hdel(keyOf(ledger), `done:${digest}`);
  return entry;
}

/** Takes a job's tasks off the queue, and removes the queue if no other job uses it. */
export async function withdraw(redis: Redis, version: string, ledger: string, keepLedger: boolean): Promise<void> {
  if (!keepLedger) await redis.unlink(keyOf(ledger));
  await redis.eval(WITHDRAW, 0, `${KEY_PREFIX}:${queueName(version)}:`, `${ledger}-`);
}
