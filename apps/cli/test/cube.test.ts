import { expect, test } from "vitest";
import { read, tenor, write } from "./tenor.js";

const FIT =
  "calibrate examples/swaption-cube.csv --curve examples/sofr-swaps.csv --index SOFR --model examples/models/usv.json";

test("a cube's fit is drawn, and its changes go straight back into price", () => {
  const run = tenor(`${FIT} --changes 1y,3 --strikes=-100bp:100bp --expiries :10y --plot fit.svg --output fit.json`);
  expect(run.status, run.stderr).toBe(0);
  expect(run.stderr).toMatch(/Held.*longRunVariance/);
  const { model, quotes } = JSON.parse(read("fit.json"));
  expect(model.factors[0].changes.map(({ from }) => from)).toEqual(["1y", 3]);
  expect(quotes.every(({ expiry, strikeOffset }) => expiry <= 10 && Math.abs(strikeOffset) <= 0.01)).toBe(true);
  expect(read("fit.svg")).toMatch(/1y into 10y[\s\S]*Model less market \(bp normal\)/);
  expect(read("fit.svg")).not.toMatch(/NaN|undefined/);
  write("one.csv", "type,side,expiry,tenor,fixedRate\nswaption,payer,5y,10y,atm\n");
  const [row] = tenor(
    "price one.csv --curve examples/sofr-swaps.csv --index SOFR --model fit.json --format json",
  ).json();
  const { fitted } = quotes.find(
    ({ expiry, tenor, strikeOffset }) => expiry === 5 && tenor === 10 && strikeOffset === 0,
  );
  expect([row.details.normalVolatility, row.warnings]).toEqual([expect.closeTo(fitted, 12), []]);
});

test.each([
  ["--strikes=-200:200", "needs a unit"],
  ["--strikes 200bp", "FROM:TO"],
  ["--expiries 20y:1y", "lesser end first"],
  ["--tenors 5%:", "FROM:TO"],
  ["--changes 1y,soon", '"soon"'],
])("%s is refused", (flag, message) => {
  expect(tenor(`${FIT} ${flag}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
