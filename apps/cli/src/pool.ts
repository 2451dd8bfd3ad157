// Where a command's pricing runs.
import fs from "node:fs";
import path from "node:path";
import { type Pool, type RedisOptions, redisPool, threadPool } from "@x/batch";
import { version } from "../package.json";
import { onInterrupt } from "./interrupt.js";
import type { PoolFlags } from "./options.js";
import { runTask } from "./pipeline/task.js";
import { note } from "./terminal.js";

export function threads(workers: number | undefined, eager: boolean): Pool {
  return threadPool({ workers, eager, runner: { file: path.join(__dirname, "../bin/thread.js"), runTask } });
}

/** Two builds of one release may price differently, so the version holds a digest of the code. */
export async function redisOptions(url: string): Promise<RedisOptions> {
  const digest = (await import("node:crypto")).createHash("sha256").update(fs.readFileSync(__filename)).digest("hex");
  return {
    url,
    password: process.env.TENOR_REDIS_PASSWORD,
    version: `${version}+${digest.slice(0, 10)}`,
    onNote: note,
  };
}

/** Does some work on the pool that the flags ask for. Work that is cut short can be taken up again from Redis. */
export async function withPool(flags: PoolFlags, isLarge: boolean, work: (pool: Pool) => Promise<void>): Promise<void> {
  const { workers, redis, wait } = flags;
  if (redis !== undefined && workers !== undefined) note("with --redis, each `tenor worker` sets its own --workers");
  const pool =
    redis === undefined ? threads(workers, isLarge) : await redisPool({ ...(await redisOptions(redis)), wait });
  const release = redis === undefined ? undefined : onInterrupt(() => pool.close(true));
  try {
    await work(pool);
    await pool.close();
  } finally {
    await pool.close(true);
    release?.();
  }
}
