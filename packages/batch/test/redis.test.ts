import { priceAll } from "@x/pricers";
import { expect, onTestFinished, test } from "vitest";
import { priceBook, redisPool, redisWorker, runTask } from "../src/index.js";
import { startRedis } from "./redis-server.js";

const model = { type: "vasicek", rate: 0.04, meanReversion: 0.15, longRunRate: 0.045, volatility: 0.01 };
const book = (count) =>
  Array.from({ length: count }, (_, id) => ({ id, model, instrument: { type: "zero-bond", maturity: 1 + id / 1000 } }));

/** A worker that lists the ids of the rows that it prices. */
async function serve(url, run = runTask) {
  const priced = [];
  const worker = await redisWorker(
    { url, version: "1" },
    {
      width: () => 1,
      async run(task) {
        const outcome = run(task);
        priced.push(...outcome.output.map(({ id }) => id));
        return outcome;
      },
    },
  );
  onTestFinished(worker.close);
  return priced;
}

async function priced(url, requests, most = requests.length) {
  const pool = await redisPool({ url, version: "1" });
  const rows = [];
  try {
    for await (const row of priceBook(requests, pool)) if (rows.push(row) === most) break;
  } finally {
    await pool.close(rows.length < requests.length);
  }
  return rows;
}

test("two jobs share two workers, each row is priced once, and no key is left", async () => {
  const redis = await startRedis();
  const workers = [await serve(redis.url), await serve(redis.url)];
  const requests = book(9000);
  const books = [requests.slice(0, 5000), requests.slice(5000)];
  expect(await Promise.all(books.map((one) => priced(redis.url, one)))).toEqual(books.map(priceAll));
  expect(workers.flat().sort((a, b) => a - b)).toEqual(requests.map(({ id }) => id));
  expect(await redis.client.keys("*")).toEqual([]);
});

test("a job that is started again has no finished row priced again", async () => {
  const redis = await startRedis();
  const log = await serve(redis.url);
  const requests = book(25_000);
  await priced(redis.url, requests, 3000);
  const [ledger, ...others] = await redis.client.keys("*");
  expect([await redis.client.ttl(ledger), others]).toEqual([expect.closeTo(86_400, -3), []]);
  expect(await priced(redis.url, requests)).toEqual(priceAll(requests));
  expect(log.filter((id) => id < 3000).length).toBe(3000);
  expect(await redis.client.keys("*")).toEqual([]);
});

test("equal chunks, and numbers that JSON cannot hold, come back as they would here", async () => {
  const redis = await startRedis();
  await serve(`${redis.url}/3`);
  const requests = [...Array(3000).fill(book(1)[0]), { model, instrument: { type: "zero-bond", maturity: 1 / 0 } }];
  expect(await priced(`${redis.url}/3`, requests)).toEqual(priceAll(requests));
});

test("a worker's fault ends the job, and is not kept", async () => {
  const redis = await startRedis();
  let calls = 0;
  await serve(redis.url, (task) => {
    if (calls++ === 0) throw new Error("out of memory");
    return runTask(task);
  });
  await expect(priced(redis.url, book(1))).rejects.toThrow("out of memory");
  expect(await priced(redis.url, book(1))).toEqual(priceAll(book(1)));
});

test("a full Redis is an error", async () => {
  const redis = await startRedis();
  await serve(redis.url);
  await redis.client.config("SET", "maxmemory", "1");
  await expect(priced(redis.url, book(10))).rejects.toThrow(/refused the job: .*OOM/);
});

test("a worker and a job that end as soon as they start leave no rejection behind", async () => {
  const redis = await startRedis();
  const stray = [];
  const note = (error) => stray.push(error);
  process.on("unhandledRejection", note);
  onTestFinished(() => process.off("unhandledRejection", note));
  const options = { url: redis.url, version: "1" };
  for (let round = 0; round < 20; round++) {
    const worker = await redisWorker(options, { width: () => 1, run: async (task) => runTask(task) });
    if (round % 2 === 1) await priced(redis.url, book(1));
    await worker.close();
  }
  expect(stray).toEqual([]);
});
