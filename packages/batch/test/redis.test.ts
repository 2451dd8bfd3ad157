import { readFileSync } from "node:fs";
import { priceAll } from "@x/pricers";
import { expect, onTestFinished, test } from "vitest";
import { priceBook, redisPool, redisWorker, runTask } from "../src/index.js";
import { COMMANDS } from "../src/redis/rights.js";
import { startRedis, until } from "./redis-server.js";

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

test("a job that fills Redis frees it for the next", async () => {
  const redis = await startRedis();
  await serve(redis.url);
  await priced(redis.url, book(10));
  const used = Number(/used_memory:(\d+)/.exec(await redis.client.info("memory"))[1]);
  await redis.client.config("SET", "maxmemory", `${used + 1_500_000}`);
  await expect(priced(redis.url, book(40_000))).rejects.toThrow(/out of memory.*freed/);
  expect(await redis.client.keys("tenor:ledger:*")).toEqual([]);
  expect(await priced(redis.url, book(10))).toEqual(priceAll(book(10)));
});

test("at no moment of a job has any key no time to live, so none outlives a killed client", async () => {
  const redis = await startRedis();
  const lasting =
    'local all = {} for _, key in ipairs(redis.call("KEYS", "*")) do all[#all + 1] = key .. " " .. redis.call("TTL", key) end return all';
  const seen = new Set();
  await serve(redis.url);
  const job = priced(redis.url, book(8000));
  let isDone = false;
  job.finally(() => {
    isDone = true;
  });
  while (!isDone) for (const entry of await redis.client.eval(lasting, 0)) seen.add(entry);
  const kinds = new Set(
    [...seen].map((entry) => /:(ledger|meta|events|id|active|\w{32}-)/.exec(entry)?.[1].replace(/\w{32}-/, "task")),
  );
  expect([...kinds]).toEqual(expect.arrayContaining(["ledger", "meta", "events", "id", "active", "task"]));
  expect([...seen].filter((entry) => entry.endsWith(" -1"))).toEqual([]);
});

const RIGHTS = ["~tenor:*", "&tenor:*", ...COMMANDS.map((command) => `+${command}`)];

async function userUrl(redis, rights) {
  await redis.client.call("ACL", "SETUSER", "desk", "reset", "resetchannels", "on", ">pass", ...rights);
  return `redis://desk:pass@127.0.0.1:${redis.port}`;
}

test("the rights in the manual are enough, though they lack INFO, also for a task whose worker was lost", async () => {
  const manual = readFileSync(new URL("../../../docs/batch.md", import.meta.url), "utf8");
  expect(/^ACL SETUSER tenor on >PASSWORD (~tenor:\* &tenor:\* \+[^@].*)$/m.exec(manual)[1].split(" ")).toEqual(RIGHTS);
  const redis = await startRedis();
  const url = await userUrl(redis, RIGHTS);
  let finish: () => void;
  // The first task is held until its lock has been taken away, as it is from a worker that dies.
  const held = new Promise((resolve) => {
    finish = resolve;
  });
  let calls = 0;
  const worker = await redisWorker(
    { url, version: "1" },
    { width: () => 1, run: async (task) => (calls++ === 0 ? held.then(() => runTask(task)) : runTask(task)) },
  );
  onTestFinished(worker.close);
  const job = priced(url, book(3000));
  await until(async () => calls >= 3 && (await redis.client.keys("*:lock")).length === 1);
  await redis.client.del(await redis.client.keys("*:lock"));
  expect(await job).toEqual(priceAll(book(3000)));
  finish();
  const refused = (await redis.client.call("ACL", "LOG")).map((entry) => entry[entry.indexOf("object") + 1]);
  expect(refused.filter((command) => !/^(info|client)/.test(command))).toEqual([]);
});

test.each([
  ["&tenor:*", "the channels tenor:*; give it &tenor:*"],
  ["~tenor:*", "the keys tenor:*; give it ~tenor:*"],
  ["+bzpopmin", "run BZPOPMIN; give it +bzpopmin"],
  ["+xadd", "give it +xadd"],
  ["+eval", "give it +eval"],
  ["+subscribe", "give it +subscribe"],
])("a user without %s is told so at the start", async (right, message) => {
  const url = await userUrl(
    await startRedis(),
    RIGHTS.filter((one) => one !== right),
  );
  await expect(serve(url)).rejects.toThrow(message);
  await expect(priced(url, book(1))).rejects.toThrow(message);
});

test.each([
  ["resetchannels", "&tenor:*"],
  ["-bzpopmin", "+bzpopmin"],
])("a worker leaves when its user is changed by %s", async (change, right) => {
  const redis = await startRedis();
  const worker = await redisWorker(
    { url: await userUrl(redis, RIGHTS), version: "1" },
    { width: () => 1, run: async (task) => runTask(task) },
  );
  await redis.client.call("ACL", "SETUSER", "desk", change);
  expect((await worker.refused).message).toContain(`give it ${right}`);
});

test("a worker that is closed finishes a long chunk, and its client waits for it", async () => {
  const redis = await startRedis();
  let closed: Promise<void>;
  const worker = await redisWorker(
    { url: redis.url, version: "1" },
    {
      width: () => 1,
      async run(task) {
        closed = worker.close();
        await new Promise((resolve) => setTimeout(resolve, 11_000));
        return runTask(task);
      },
    },
  );
  const pool = await redisPool({ url: redis.url, version: "1", wait: 3 });
  onTestFinished(() => pool.close());
  expect((await priceBook(book(1), pool).next()).value).toEqual(priceAll(book(1))[0]);
  await closed;
});
