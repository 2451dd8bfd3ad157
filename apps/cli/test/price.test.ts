import { spawnSync } from "node:child_process";
import { price } from "@x/pricers";
import { expect, test } from "vitest";
import { workbook } from "../../../packages/market-data/test/files.js";
import { BIN, folder, read, tenor, write } from "./tenor.js";

const CURVE = "--curve examples/treasury-par-yields.csv --date 2025-04-11";
const MARKET = `--model examples/models/vasicek.json ${CURVE}`;
const REQUESTS = JSON.parse(read("examples/requests.json"));

test("JSON and JSON Lines give the library's results, in order", () => {
  expect(tenor("price examples/requests.json --format json").json()).toEqual(REQUESTS.map(price));
  const lines = tenor("price - --format json", REQUESTS.map((one) => JSON.stringify(one)).join("\n"));
  expect([lines.status, lines.json()]).toEqual([0, REQUESTS.map(price)]);
  expect(tenor("price - --format json", "[]").json()).toEqual([]);
});

test.each(["vasicek", "cir", "fong-vasicek", "gaussian-hjm"])("a mixed book prices under %s", (type) => {
  const run = tenor(`price examples/hedged-book.csv --model examples/models/${type}.json ${CURVE} --format json`);
  expect([run.status, run.stderr]).toEqual([
    0,
    expect.stringMatching(/US Treasury.*percent, semiannual, for 2025-04-11/),
  ]);
  expect(run.json().flatMap(({ warnings }) => warnings)).toEqual([]);
  expect(run.json().find(({ id }) => id === "hedge-10y").price).toBeCloseTo(7_750_000, 4);
});

test("a workbook, and a curve saved as JSON, change nothing", () => {
  write("book.xlsx", workbook(read("examples/book.csv")));
  tenor("curve examples/treasury-par-yields.csv --date 2025-04-11 --output curve.json");
  tenor("price --curve curve.json book.xlsx --model examples/models/vasicek.json --output prices.csv");
  expect(read("prices.csv")).toBe(tenor(`price examples/book.csv ${MARKET} --format csv`).stdout);
  expect(read("prices.csv")).toMatch(/^id,price,.*\nnote-10y,5008057\.9/);
});

test("bad rows fail alone, with their lines", () => {
  write("bad.csv", "id,type,maturity,couponRate\n=a,zero-bond,2030-04-10,\nb,zero-bnd,5y,\nc,coupon-bond,5y,4.25\n");
  const { status, stdout, stderr } = tenor(`price bad.csv ${MARKET} --format csv`);
  expect([status, stdout.split("\n").length]).toEqual([1, 5]);
  expect(stdout).toContain(`"'=a",0.81`);
  expect(stderr).toMatch(/b: line 3: .*did you mean "?zero-bond.*\nc: line 4: .*ambiguous.*\n2 of 3 rows failed/);
  expect(tenor("price bad.csv --model examples/models/gaussian-hjm.json").stdout).toContain("give it with --curve");
});

test("flags choose the method, and a table shows its warnings", () => {
  const [, row] = tenor("price examples/requests.json --method monte-carlo --paths 2000 --seed 3 --format json").json();
  expect(row).toEqual(price({ ...REQUESTS[1], method: { type: "monte-carlo", paths: 2000, seed: 3 } }));
  expect(tenor("price examples/requests.json --method stochastic-duration").stdout).toMatch(
    /warning 1\n[\s\S]*warning 1: .*tolerance/,
  );
});

test.each([
  ["price missing.csv", "missing.csv: no such file"],
  ["price examples", "folder"],
  ["price", "missing required argument"],
  ["prise", "Did you mean price"],
  ["price examples/book.csv", "--model"],
  ["price examples/requests.json --method fourer", /--method.*fourier/],
  ["price examples/requests.json --output nowhere/out.csv", "nowhere/out.csv: no such file or folder"],
  ["price examples/book.csv --model negative.json", /negative.json: model.volatility must be at least 0/],
  ["price broken.json", "line 2, column 1"],
  ["curve examples/treasury-par-yields.csv --date 2025-04-12", "2025-04-11 and 2025-04-14"],
  ["curve examples/treasury-par-yields.csv --date 2025-02-30", "YYYY-MM-DD"],
  ["models heston", "vasicek, cir"],
  ["grid examples/requests.json --vary strike=1:2:3", "--id"],
  ["grid examples/requests.json --id bond-call --vary strike=1:2", "PATH=FROM:TO:COUNT"],
  ["estimate examples/simulated-short-rate.csv --model usv --column yield", "--column"],
])("tenor %s is refused in one line", (call, message) => {
  write("negative.json", read("examples/models/cir.json").replace("0.055", "-1"));
  write("broken.json", '{"id": 1,\n}');
  const { status, stdout, stderr } = tenor(call);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/^tenor: [^\n]*\n$/);
  expect(stderr).toMatch(message);
});

test("a long book keeps its order, and a closed pipe ends it quietly", () => {
  write("long.csv", `id,type,maturity\n${Array.from({ length: 10_500 }, (_, i) => `${i},zero-bond,5y`).join("\n")}`);
  const ids = tenor(`price long.csv ${MARKET} --format csv`)
    .stdout.trim()
    .split("\n")
    .map((line) => line.split(",")[0]);
  expect(ids).toEqual(["id", ...Array.from({ length: 10_500 }, (_, i) => String(i))]);
  const call = `"${process.execPath}" "${BIN}" price long.csv --model examples/models/cir.json --format json | head -1`;
  expect(spawnSync("sh", ["-c", call], { cwd: folder, encoding: "utf8" })).toMatchObject({ stdout: "[\n", stderr: "" });
});

test("a file over the limits is refused within a small heap", () => {
  write("huge.json", `[${"{},".repeat(2e7)}{}]`);
  const run = spawnSync(process.execPath, ["--max-old-space-size=512", BIN, "price", "huge.json"], {
    cwd: folder,
    encoding: "utf8",
  });
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining("over the limit") });
});
