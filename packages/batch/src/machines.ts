// The way in to redis/, which loads BullMQ and so is imported only when it is called for.
import type { Pool } from "./pool.js";
import type { RedisOptions, RedisPoolOptions, RedisWorker } from "./redis/options.js";

/**
 * A pool of the workers that serve a Redis, for one job.
 * @throws BatchError if Redis cannot be reached, refuses the password or a right, or has no worker of this version.
 */
export async function redisPool(options: RedisPoolOptions): Promise<Pool> {
  return (await import("./redis/client.js")).openClient(options);
}

/**
 * Runs the tasks that clients send to a Redis on `pool`, until it is closed. It outlasts a restart of Redis. The pool
 * should be `eager`, as this thread must stay free to renew its locks.
 * @throws BatchError if Redis cannot be reached at the start, or refuses the password or a right.
 */
export async function redisWorker(options: RedisOptions, pool: Pool): Promise<RedisWorker> {
  return (await import("./redis/worker.js")).openWorker(options, pool);
}
