import { execFileSync } from "node:child_process";
import { listModels, price, priceAll } from "@x/pricers";
import { expect, onTestFinished, test, vi } from "vitest";
import { priceBook, runTask, threadPool } from "../src/index.js";

const model = { type: "cir", rate: 0.04, meanReversion: 0.15, longRunRate: 0.045, volatility: 0.06 };
const bond = (id) => ({ id, model, instrument: { type: "zero-bond", maturity: 1 + (id % 30) } });
const option = { type: "zero-bond-option", right: "call", expiry: 1, maturity: 5, strike: 0.85 };

async function all(rows) {
  const found = [];
  for await (const row of rows) found.push(row);
  return found;
}

function threads(options) {
  const pool = threadPool(options);
  onTestFinished(() => pool.close());
  return pool;
}

/** Runs tasks here, out of order, on a clock that makes every step look slow and so cuts the work finely. */
function slowPool(width, step) {
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += step));
  onTestFinished(() => clock.mockRestore());
  const tasks = [];
  const run = async (task) => {
    for (let turns = (tasks.push(task) * 7) % 5; turns > 0; turns--) await new Promise(setImmediate);
    return structuredClone(runTask(structuredClone(task)));
  };
  return { tasks, run, width: () => width, close: async () => {} };
}

test("threads give the rows of priceAll, in order, for every model", async () => {
  const presets = listModels().flatMap(({ presets }) => presets.map(({ request }) => request));
  const requests = [...presets, null, { id: "bad" }, ...Array.from({ length: 2500 }, (_, i) => bond(i)), ...presets];
  expect(await all(priceBook(requests, threads({ workers: 2, eager: true })))).toEqual(priceAll(requests));
});

test("a small job starts no threads, and a long one does", async () => {
  const pool = threads({ workers: 2 });
  expect(await all(priceBook([], pool))).toEqual([]);
  expect(await all(priceBook([bond(1)], pool))).toEqual([price(bond(1))]);
  expect(pool.threads()).toBe(0);
  const request = { model, instrument: option, method: { type: "monte-carlo", paths: 2e6, steps: 60 } };
  expect(await all(priceBook([request], pool))).toEqual([price(request)]);
  expect(pool.threads()).toBe(2);
});

test.each([1, 3, 50])("slow rows are cut into many tasks, and keep their order on %i workers", async (width) => {
  const requests = Array.from({ length: 1300 }, (_, i) => bond(i));
  const pool = slowPool(width, 20);
  expect(await all(priceBook(requests, pool))).toEqual(priceAll(requests));
  expect(pool.tasks.length).toBeGreaterThan(100);
});

test.each([
  ["pseudo-random paths", { method: { type: "monte-carlo", paths: 100_000, steps: 8 } }],
  ["Sobol points", { method: { type: "monte-carlo", paths: 16_384, steps: 8, sequence: "sobol" } }],
  ["a stopping rule", { method: { type: "monte-carlo", tolerance: 1e-12, paths: 2_200_000, steps: 1 } }],
  ["Greeks", { greeks: true, method: { type: "monte-carlo", paths: 70_000, steps: 2 } }],
  [
    "a Bermudan",
    {
      instrument: {
        type: "swaption",
        side: "payer",
        expiry: 1,
        tenor: 2,
        frequency: 1,
        fixedRate: 0.04,
        exercise: "bermudan",
      },
      method: { type: "monte-carlo", paths: 80_000, steps: 4 },
    },
  ],
])("a simulation with %s is shared out, and changes in no bit", async (_, fields) => {
  const requests = [bond(1), { model, instrument: option, ...fields }, bond(2)];
  const expected = priceAll(requests);
  expect(expected[1].method).toBe("monte-carlo");
  const pool = slowPool(4, 30);
  expect(await all(priceBook(requests, pool))).toEqual(expected);
  expect(pool.tasks.filter((task) => task.batches).length).toBeGreaterThan(2);
});

test("an endless book is read only a little ahead", async () => {
  let read = 0;
  function* endless() {
    for (;;) yield bond(read++);
  }
  const rows = priceBook(endless(), { run: async (task) => runTask(task), width: () => 1 });
  await rows.next();
  for (let before = -1; before !== read; await new Promise(setImmediate)) before = read;
  expect(read).toBeLessThanOrEqual(20_000);
  await rows.return();
});

test("a failing source, a failing thread and a bad count are errors", async () => {
  function* broken() {
    yield bond(1);
    throw new Error("the feed broke");
  }
  await expect(all(priceBook(broken(), threads({})))).rejects.toThrow("the feed broke");
  const task = { chunk: { kind: "odd" }, from: 0 };
  await expect(threads({ workers: 1, eager: true }).run(task)).rejects.toThrow(/worker thread failed.*kind odd/);
  expect(() => threadPool({ workers: 0 })).toThrow("from 1 to 1024, got 0");
});

test.each([
  ["module", 'await import("@x/batch")'],
  ["commonjs", 'require("@x/batch")'],
])("the %s build starts its own threads", (type, load) => {
  const program = `const { priceBook, threadPool } = ${load}; const pool = threadPool({ workers: 1, eager: true });
    priceBook([${JSON.stringify(bond(3))}], pool).next().then(({ value }) => { console.log(value.price); pool.close(); })`;
  const cwd = new URL("..", import.meta.url);
  expect(Number(execFileSync(process.execPath, [`--input-type=${type}`, "-e", program], { cwd }))).toBe(
    price(bond(3)).price,
  );
});
