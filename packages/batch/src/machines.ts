// The way in to redis/, which loads BullMQ and so is imported only when it is called for.
import type { Pool } from "./pool.js";

export interface RedisOptions {
  /** `redis://[user:password@]host[:port][/database]`, or `rediss://` for TLS. */
  readonly url: string;
  /** For a URL that holds none. */
  readonly password?: string;
  /** Names the code that prices. A client uses only the workers that give the same name. */
  readonly version: string;
  /** Hears of waits, lost connections and resumed work, one line at a time. */
  onNote?(line: string): void;
}

export interface RedisPoolOptions extends RedisOptions {
  /** The seconds to go on without Redis, or without a worker, before the job fails (15). */
  readonly wait?: number;
}

export interface RedisWorker {
  /** The Redis, without its password. */
  readonly address: string;
  /** Finishes the tasks in hand, and leaves. */
  close(): Promise<void>;
}

/**
 * A pool of the workers that serve a Redis, for one job.
 * @throws BatchError if Redis cannot be reached, refuses the password, or has no worker of this version.
 */
export async function redisPool(options: RedisPoolOptions): Promise<Pool> {
  return (await import("./redis/client.js")).openClient(options);
}

/**
 * Runs the tasks that clients send to a Redis on `pool`, until it is closed. It outlasts a restart of Redis. The pool
 * should be `eager`, as this thread must stay free to renew its locks.
 * @throws BatchError if Redis cannot be reached at the start, or refuses the password.
 */
export async function redisWorker(options: RedisOptions, pool: Pool): Promise<RedisWorker> {
  return (await import("./redis/worker.js")).openWorker(options, pool);
}
