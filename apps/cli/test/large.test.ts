import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, lstatSync, readdirSync, statSync, symlinkSync } from "node:fs";
import path from "node:path";
import { price } from "@x/pricers";
import { expect, test } from "vitest";
import { until } from "../../../packages/batch/test/redis-server.js";
import { BIN, folder, read, start, swaptions, tenor, write } from "./tenor.js";

const CURVE = "--curve examples/treasury-par-yields.csv";
const MARKET = `--model hull-white.json ${CURVE}`;
const MODEL = { type: "gaussian-hjm", factors: [{ volatility: 0.01, decay: 0.1 }] };
const drafts = () => readdirSync(folder).filter((name) => name.endsWith(".partial"));
const shell = (call) =>
  spawnSync("sh", ["-c", call.replace("tenor", `"${process.execPath}" "${BIN}"`)], { cwd: folder, encoding: "utf8" });
write("hull-white.json", JSON.stringify(MODEL));
write("book.csv", swaptions(30_000));
// Prints, as the process ends, its peak memory in kB and how many threads it started.
write(
  "watch.cjs",
  `let threads = 0; process.on("worker", () => threads++);
  if (require("node:worker_threads").isMainThread)
    process.on("exit", () => console.error(JSON.stringify({ memory: process.resourceUsage().maxRSS, threads, modules: Object.keys(require.cache) })));`,
);

async function watched(call) {
  const { status, stdout, stderr } = await start(call, { node: ["-r", "./watch.cjs"] }).ended;
  return { status, stdout, ...JSON.parse(stderr.trim().split("\n").at(-1)) };
}

test("a million trades are priced in order in under 300 MB", async () => {
  write("million.csv", swaptions(1e6));
  const { status, memory, threads } = await watched(
    `price million.csv ${MARKET} --workers 2 --output million-prices.csv`,
  );
  const lines = read("million-prices.csv").split("\n").slice(1, -1);
  expect([status, threads, lines.length]).toEqual([0, 2, 1e6]);
  expect(lines.every((line, i) => line.startsWith(`t${i},`) && line.endsWith(",closed-form,,"))).toBe(true);
  expect(memory * 1024).toBeLessThan(300e6);
});

test("a small job starts no thread, and loads nothing of piscina or BullMQ", async () => {
  write("one.csv", swaptions(1));
  const { status, threads, modules } = await watched(`price one.csv ${MARKET} --workers 4`);
  expect([status, threads, modules.filter((name) => name.includes("libraries"))]).toEqual([0, 0, []]);
});

test("a long book gives the same prices, notes and lines on any number of threads, from a file or a pipe", () => {
  const text = swaptions(30_000).replace("t20000,swaption", "Total,,\n\nt20000,swaptoin");
  write("flawed.csv", text);
  const one = tenor(`price flawed.csv ${MARKET} --format csv --workers 1`);
  expect(one.stderr).toMatch(/t20000: line 20004: .*\n.*passed over 1 .* line 20002\n1 of 30000 rows failed/);
  const piped = tenor(`price - ${MARKET} --format csv --workers 3`, text);
  expect([piped.status, piped.stdout === one.stdout]).toEqual([1, true]);
  const last = tenor(`price flawed.csv ${MARKET} --format json`).json().at(-1);
  expect(one.stdout).toContain(`t29999,${last.price},${last.error},`);
  const instrument = {
    type: "swaption",
    side: "payer",
    expiry: 3,
    tenor: 5,
    frequency: 2,
    fixedRate: 0.03999967,
    notional: 1e6,
  };
  const curve = tenor("curve examples/treasury-par-yields.csv --format json").json();
  expect(last).toEqual(price({ id: "t29999", model: MODEL, curve, instrument }));
});

test("one long simulation runs on threads, and gives the library's result", async () => {
  const request = {
    model: JSON.parse(read("examples/models/fong-vasicek.json")),
    instrument: { type: "zero-bond-option", right: "call", expiry: 1, maturity: 5, strike: 0.85 },
  };
  write("option.json", JSON.stringify(request));
  const run = await watched(
    "price option.json --method monte-carlo --paths 250000 --steps 64 --sequence sobol --workers 2 --format json",
  );
  const method = { type: "monte-carlo", paths: 250_000, steps: 64, sequence: "sobol" };
  expect([run.threads, JSON.parse(run.stdout)]).toEqual([2, [price({ ...request, method })]]);
});

test.each(["SIGINT", "SIGTERM"])("%s leaves the older file, and no other", async (signal) => {
  write("kept.csv", "older");
  const run = start(`price - ${MARKET} --output kept.csv`);
  run.child.stdin.on("error", () => {}).write(read("book.csv"));
  await until(() => drafts().some((name) => statSync(path.join(folder, name), { throwIfNoEntry: false })?.size > 0));
  expect(read("kept.csv")).toBe("older");
  run.child.kill(signal);
  expect(await run.ended).toMatchObject({ signal, stderr: expect.stringMatching(/^[^\n]*read as[^\n]*\n$/) });
  expect([read("kept.csv"), drafts()]).toEqual(["older", []]);
});

test("a file that cannot grow, or a book that turns bad, leaves the older file", () => {
  write("kept.csv", "older");
  const full = shell(`ulimit -f 100; tenor price book.csv ${MARKET} --output kept.csv`);
  expect(full).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/\ntenor: kept.csv: the file is over the size[^\n]*\n$/),
  });
  write("cut.csv", `${read("book.csv")}\0\0\0`);
  expect(tenor(`price cut.csv ${MARKET} --output kept.csv`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("NUL"),
  });
  expect([read("kept.csv"), drafts()]).toEqual(["older", []]);
  expect(shell(`ulimit -f 1; tenor price examples/hedged-book.csv ${MARKET} --greeks > short.txt`).status).toBe(2);
});

test.runIf(existsSync("/dev/full")).each(["--output /dev/full", "> /dev/full"])(
  "a full disk is one line: %s",
  (output) => {
    const { status, stderr } = shell(`tenor price book.csv ${MARKET} --format csv ${output}`);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/\ntenor: [^\n]*: the disk is full\n$/)]);
  },
);

test("a closed pipe ends the threads quietly, though the input goes on", async () => {
  const run = start(`price - ${MARKET} --format csv`);
  run.child.stdout.once("data", () => run.child.stdout.destroy());
  run.child.stdin.on("error", () => {}).write(swaptions(100_000));
  expect(await run.ended).toMatchObject({ status: 0, stderr: expect.stringMatching(/^[^\n]*read as[^\n]*\n$/) });
});

test("a replaced file keeps its permissions, and a link stays a link", () => {
  write("private.csv", "older");
  chmodSync(path.join(folder, "private.csv"), 0o600);
  symlinkSync("private.csv", path.join(folder, "link.csv"));
  tenor(`price examples/book.csv ${MARKET} --output link.csv`);
  expect(read("private.csv")).toMatch(/^id,price/);
  expect(statSync(path.join(folder, "private.csv")).mode & 0o777).toBe(0o600);
  expect(lstatSync(path.join(folder, "link.csv")).isSymbolicLink()).toBe(true);
});

test("a terminal shows a bar with the time left, and clears it", async () => {
  write("terminal.cjs", "process.stderr.isTTY = true;");
  const run = start(`price book.csv ${MARKET} --format json`, {
    node: ["-r", "./terminal.cjs"],
    env: { TERM: "xterm" },
  });
  // A reader that does not read holds the job up.
  run.child.stdout.pause();
  await until(() => /\r\[[#-]{24}\] \d+% +[\d,]+ rows .* left/.test(run.stderr));
  run.child.stdout.resume();
  expect((await run.ended).stderr.endsWith("\r\x1b[K")).toBe(true);
});

test("risk reports the profit and loss of each day's move", () => {
  write(
    "zeros.csv",
    "Date,1y zero rate (%),10y zero rate (%)\n2025-03-03,4,4\n2025-03-04,4.1,4.1\n2025-03-05,4.05,4.05\n2025-03-06,4.25,4.25\n",
  );
  write("bonds.csv", "id,type,maturity,notional\na,zero-bond,5y,1000000\nb,zero-bond,soon,1\n");
  const call = "risk bonds.csv --model hull-white.json --curve zeros.csv --confidence 0.5";
  const profit = (rise) => 1e6 * Math.exp(-0.0425 * 5) * Math.expm1(-5 * rise);
  const run = tenor(`${call} --format json`);
  expect([run.status, run.stderr]).toEqual([
    1,
    expect.stringMatching(/2025-03-04 to 2025-03-06, 3 in all\nb: line 3: /),
  ]);
  expect(run.json()).toMatchObject({
    trades: 1,
    failed: 1,
    scenarios: [0.001, -0.0005, 0.002].map((rise, i) => ({
      date: `2025-03-0${4 + i}`,
      profitAndLoss: expect.closeTo(profit(rise), 6),
    })),
    valueAtRisk: expect.closeTo(-profit(0.001), 6),
    expectedShortfall: expect.closeTo(-(profit(0.002) + profit(0.001) / 2) / 1.5, 6),
  });
  expect(tenor(call).stdout).toMatch(/value at risk, 50% +4,032\.7/);
  expect(tenor(`${call} --date 2025-03-05 --days 1 --format csv`).stdout).toMatch(
    /^id,price,profitAndLoss\n2025-03-05,[^\n]*\n$/,
  );
  expect(tenor(`${call} --date 2025-03-03`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("two or more days"),
  });
  expect(tenor("risk bonds.csv --model hull-white.json").stderr).toContain("needs --curve");
});
