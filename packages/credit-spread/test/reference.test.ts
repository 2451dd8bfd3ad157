import { readFileSync } from "node:fs";
import * as credit from "@x/credit-spread";
import { expect, test } from "vitest";

function bondOf({ maturity, couponRate = 0, frequency = "continuous", recovery }) {
  if (frequency === "continuous")
    return { cashflows: [{ time: maturity, amount: 1 }], continuousCoupon: couponRate, recovery };
  const count = Math.round(maturity * frequency);
  const cashflows = Array.from({ length: count }, (_, i) => ({
    time: (i + 1) / frequency,
    amount: couponRate / frequency + Number(i === count - 1),
  }));
  return { cashflows, recovery };
}

const MODELS = {
  "lognormal-hazard": {
    make: credit.lognormalHazard,
    auto: (model, claim) => credit.defaultableBond(model, bondOf(claim)),
    conditioning: (model, claim) => credit.defaultableBondBounds(model, bondOf(claim)),
    "taylor-bounds": (model, { maturity }) => credit.defaultableZeroTaylorBounds(model, maturity),
  },
  "spread-sv": {
    make: credit.spreadSv,
    auto: credit.spreadPrice,
    american: credit.spreadAmerican,
    "closed-form": credit.spreadClosedForm,
    fourier: credit.spreadFourier,
    pde: credit.spreadPde,
    "laplace-density": credit.spreadLaplaceDensity,
    "variance-proxy": credit.spreadVarianceProxy,
  },
  "longstaff-schwartz": {
    make: credit.longstaffSchwartz,
    auto: credit.longstaffSchwartzPrice,
    american: credit.longstaffSchwartzAmerican,
    "closed-form": credit.longstaffSchwartzPrice,
  },
};

// Each case was confirmed by two independent routes; its `basis` says which.
test.each(JSON.parse(readFileSync(new URL("reference/prices.json", import.meta.url), "utf8")))(
  "$id",
  ({ model, claim, method, price, tolerance }) => {
    const methods = MODELS[model.type];
    const found = methods[claim.exercise ?? method](methods.make(model), claim);
    expect(Math.abs((found.price ?? found.value) - price)).toBeLessThanOrEqual(tolerance);
  },
);
