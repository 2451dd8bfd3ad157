import { expect, test } from "vitest";
import { runSweep } from "../src/sweep.js";
import { allSweeps, nameOf } from "../src/sweeps.js";

const sweeps = await allSweeps();

test.each(sweeps.map((sweep) => [nameOf(sweep), sweep]))("%s", (_, sweep) => {
  const { faults, compared, agreed } = runSweep(sweep, Math.max(4, Math.ceil(sweep.cases / 20)), "ci");
  expect(faults).toEqual([]);
  expect(compared).toBeGreaterThan(0);
  expect(compared - agreed).toBeLessThanOrEqual(Math.ceil(compared / 100));
});

test("a wrong price is caught", () => {
  const sweep = sweeps.find(({ model, method }) => model === "vasicek" && method.type === "auto");
  const biased = { ...sweep, truth: (request) => ({ price: sweep.truth(request).price + 1e-7, error: 0 }) };
  expect(runSweep(biased, 5, "ci")).toMatchObject({ agreed: 0, faults: { length: 5 } });
});
