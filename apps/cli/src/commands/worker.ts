import { redisWorker } from "@x/batch";
import { onInterrupt } from "../interrupt.js";
import { redisOptions, threads } from "../pool.js";
import { note } from "../terminal.js";

/** Serves until it is interrupted, and then finishes the chunks in hand; or until Redis takes away one of its rights. */
export async function runWorker({
  redis,
  workers,
}: {
  readonly redis: string;
  readonly workers?: number;
}): Promise<void> {
  const [options, pool] = [await redisOptions(redis), threads(workers, true)];
  try {
    const worker = await redisWorker(options, pool);
    const release = onInterrupt(() => {
      note("finishing the chunks in hand; a second Ctrl-C drops them");
      return worker.close();
    });
    const count = `${pool.width()} thread${pool.width() > 1 ? "s" : ""}`;
    note(`ready for work from Redis at ${worker.address}, on ${count}; version ${options.version}`);
    throw await worker.refused.finally(release);
  } finally {
    await pool.close();
  }
}
