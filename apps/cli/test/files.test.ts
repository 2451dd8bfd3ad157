import { expect, test } from "vitest";
import { start, tenor, write } from "./tenor.js";

const MARKET = "--model examples/models/gaussian-hjm.json --curve examples/treasury-par-yields.csv";
const BLOTTER = "Deal,Product,B/S,Maturity,Qty\nz1,Zero coupon bond,Sell,5y,10\n";

test("inspect shows each column and the first rows, and for a refused file the flag that settles it", () => {
  write("blotter.csv", BLOTTER);
  expect(tenor("inspect blotter.csv")).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/Kind: book.*Product +type/s),
    stderr: expect.stringContaining("--columns Qty=notional"),
  });
  expect(tenor("inspect blotter.csv --columns Qty=notional:millions")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Qty +notional +millions +--columns.*z1 +zero-bond +5y +-10000000/s),
  });
  expect(tenor("inspect examples/swaption-volatilities.csv --rows 1 --format json").json()).toMatchObject({
    kind: "quotes",
    rows: [{ expiry: "6m", tenor: "1y", normalVolatility: 0.0101 }],
  });
});

test("--columns serves the book and its curve, and an entry that serves neither is an error", () => {
  write("blotter.csv", BLOTTER);
  write("odd.csv", "Lfz,Satz\n12,4\n120,4\n");
  const call =
    "price blotter.csv --model examples/models/gaussian-hjm.json --curve odd.csv --format json --columns Qty=notional";
  for (const flag of ["--columns", "--curve-columns"])
    expect(tenor(`${call} ${flag} Lfz=maturity:months,Satz=zero`).json()[0].price).toBeCloseTo(
      -10 * Math.exp(-0.2),
      12,
    );
  expect(tenor(`${call},Lfz=maturity:months,Satz=zero,Dael=ignore`)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining("--columns Dael=ignore: no file has"),
  });
});

test.each([
  `calibrate absent.csv ${MARKET} --output`,
  "estimate absent.csv --model cir --output",
  "compare absent.json --output",
  "grid absent.json --vary expiry=1:2:2 --output",
  "grid absent.json --vary expiry=1:2:2 --plot",
])("%s is checked before anything is read", (call) => {
  expect(tenor(`${call} nowhere/out.svg`)).toMatchObject({
    status: 2,
    stderr: "tenor: nowhere/out.svg: no such file or folder\n",
  });
});

test.each(["table", "csv", "json"])("no control character of an id reaches a terminal as %s", async (format) => {
  const id = "a\u001b[2J\u009b\u007f\r\u202eb";
  write("terminal.cjs", "process.stdout.isTTY = true;");
  const model = { type: "vasicek", rate: 0.04, meanReversion: 0.1, longRunRate: 0.04, volatility: 0.01 };
  write(
    "ids.json",
    JSON.stringify([5, -1].map((maturity) => ({ id, model, instrument: { type: "zero-bond", maturity } }))),
  );
  const { stdout, stderr } = await start(`price ids.json --format ${format}`, { node: ["--require", "./terminal.cjs"] })
    .ended;
  expect(stdout).toContain("[2J");
  expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  if (format === "json") expect(JSON.parse(stdout)[0].id).toBe(id);
});
