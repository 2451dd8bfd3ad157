import * as rates from "@x/rates-models";
import { describe, expect, test } from "vitest";
import { backwardInduction } from "../src/methods/backward-induction/induction.js";
import { bondFlows, EXAMPLES, exampleOf, METHODS, presentValue } from "./models.js";
import { treeValue } from "./trinomial-tree.js";

const near = (got, wanted, allowed) =>
  expect(Math.abs(got - wanted), `${got} against ${wanted}`).toBeLessThanOrEqual(allowed);

/** Decided `notice` before year k: a receiver swap from then until year 4. */
const receiver = (k, notice, more = {}) => ({
  time: k - notice,
  cashflows: [{ time: k, amount: -1 }, ...bondFlows(k, 4 - k, 0.042)],
  ...more,
});
const scaled = (exercise, by) => ({
  ...exercise,
  cashflows: exercise.cashflows.map(({ time, amount }) => ({ time, amount: by * amount })),
});
const SCHEDULES = {
  "a quarter's notice": [1, 2, 3].map((k) => receiver(k, 0.25)),
  "notice longer than a period": [2, 3].map((k) => receiver(k, 1.5)),
  "a notional of its own on each date": [1, 2, 3].map((k) => scaled(receiver(k, 0), -k)),
  "a writer who may cancel for a penalty": [1, 2, 3].map((k) => receiver(k, 0.25, { penalty: 0.002 })),
  "rights on alternate dates": [
    receiver(1, 0),
    receiver(2, 0, { penalty: 0, writerOnly: true }),
    receiver(3, 0, { penalty: 0.001 }),
  ],
  "a choice today": [receiver(1, 1, { penalty: 0.01 }), receiver(2, 0, { penalty: 0.003 }), receiver(3, 0)],
};

const TREES = {
  vasicek: { drift: (x) => 0.3 * (0.005 / 0.012 - x), rate: (x) => 0.04 + 0.012 * x, reach: [8, 8] },
  // In √r = 0.2 + 0.03 x the noise is constant.
  cir: {
    drift: (x) => ((0.3 * 0.045 - 0.03 ** 2) / (0.2 + 0.03 * x) - 0.3 * (0.2 + 0.03 * x)) / 0.06,
    rate: (x) => (0.2 + 0.03 * x) ** 2,
    reach: [6, 8],
  },
  "lognormal-rate": { drift: (x) => -0.3 * x, rate: (x) => 0.04 * Math.exp(0.3 * x), reach: [8, 8] },
};
/** The tree's own error. */
const TREE_ERROR = 2e-7;

const vasicek = exampleOf("vasicek");
const halves = [0.3, 0.3 + 1e-6].map((decay) => ({ volatility: 0.012 / Math.SQRT2, decay }));
const steadyFongVasicek = exampleOf("fong-vasicek", { volOfVariance: 0 });
const steadyUsv = rates.usv({ factors: [{ ...EXAMPLES.usv.factors[0], volOfVariance: 0 }] }, vasicek);

describe.each(Object.entries(SCHEDULES))("with %s", (_, exercises) => {
  const trees = {};
  const tree = (type) => (trees[type] ??= treeValue(TREES[type], exercises));

  test.each([
    ["one Gaussian state", rates.gaussianBermudan, vasicek, "vasicek"],
    ["two Gaussian states", rates.gaussianBermudan, rates.gaussianHjm({ factors: halves }, vasicek), "vasicek"],
    ["Fong–Vasicek", rates.affineBermudan, steadyFongVasicek, "vasicek"],
    ["CIR", rates.affineBermudan, exampleOf("cir"), "cir"],
    ["the lognormal rate", rates.lognormalBermudan, exampleOf("lognormal-rate"), "lognormal-rate"],
  ])("the grid of %s has a tree's price", (_name, method, model, type) => {
    const { price, error } = method(model, { exercises }, 1e-7);
    expect(error).toBeLessThan(1e-6);
    near(price, tree(type), error + TREE_ERROR);
  });

  test.each([
    ["Gaussian", rates.gaussianBermudanMonteCarlo, vasicek, "vasicek"],
    ["affine", rates.affineBermudanMonteCarlo, exampleOf("cir"), "cir"],
    ["usv", rates.usvBermudanMonteCarlo, steadyUsv, "vasicek"],
    ["lognormal", rates.lognormalBermudanMonteCarlo, exampleOf("lognormal-rate"), "lognormal-rate"],
  ])("%s simulation has a tree's price", (_name, method, model, type) => {
    const { price, error, lower = -Infinity, upper = Infinity } = method(model, { exercises }, { paths: 8192 });
    expect(error).toBeLessThan(2e-4);
    near(price, tree(type), 4 * error + TREE_ERROR);
    expect([lower < tree(type) + TREE_ERROR, upper > tree(type) - TREE_ERROR]).toEqual([true, true]);
  });
});

describe.each([
  ["gaussian-hjm", rates.gaussianBermudan],
  ["fong-vasicek", rates.affineBermudan],
])("on the two states of %s", (type, method) => {
  const model = exampleOf(type);
  const priced = (exercises) => method(model, { exercises }, 1e-6);
  const exercises = SCHEDULES["a quarter's notice"];

  test("one lagged date is a European option on the swap's payments", () => {
    const [{ time, cashflows }] = exercises;
    const { price, error } = priced([exercises[0]]);
    near(price, METHODS[type].auto(model, { right: "call", expiry: time, strike: 0, cashflows }).price, error + 1e-9);
  });

  test("a right that only the writer has is a Bermudan held short", () => {
    const written = priced(exercises.map((one) => ({ ...scaled(one, -1), penalty: 0, writerOnly: true })));
    near(written.price, -priced(exercises).price, 1e-12);
  });

  test("with no penalty one side or the other ends it at once", () => {
    const { price, error } = priced(exercises.map((one) => ({ ...one, penalty: 0 })));
    near(price, presentValue(model, exercises[0].cashflows), error + 1e-9);
  });
});

test("a right and strikes are the schedule that they spell out", () => {
  const option = { right: "call", exercises: [1, 2, 3].map((time) => ({ time, strike: 1 })) };
  expect(rates.gaussianBermudan(vasicek, { ...option, cashflows: bondFlows(1, 3, 0.042) })).toEqual(
    rates.gaussianBermudan(vasicek, { exercises: [1, 2, 3].map((k) => receiver(k, 0)) }),
  );
});

test("backwardInduction solves a game on a coin-tossing walk", () => {
  // The holder may take the walk's level after 1, 2 or 3 tosses. After 2, the writer may end it for 0.25 more.
  const holder = { sign: 1, extra: 0 };
  const dates = [[holder], [holder, { sign: -1, extra: 0.25 }], [holder]].map((rights, i) => ({
    tosses: i + 1,
    rights,
  }));
  const { date, grid, values } = backwardInduction(dates, {
    layout: ({ tosses }) => Array.from({ length: tosses + 1 }, (_, heads) => 2 * heads - tosses),
    stepBack: (later, levels) => levels.map((_, i) => (later ? (later.values[i] + later.values[i + 1]) / 2 : 0)),
    payoff: (levels, { extra }) => levels.map((level) => level + extra),
    choose: (_, waiting, choices) =>
      waiting.map((value, i) =>
        choices.reduce((v, { sign, payoff }) => sign * Math.max(sign * v, sign * payoff[i]), value),
      ),
  });
  // After 3 tosses: 0, 0, 1, 3. After 2: −1.75, 0.25, 2.
  expect([date.tosses, grid, values]).toEqual([1, [-1, 1], [-0.75, 1.125]]);
});
