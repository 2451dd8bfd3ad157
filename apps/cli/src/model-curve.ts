import { type CurveSpec, listModels, type ModelSpec, PricingError, yieldCurve } from "@x/pricers";
import { note } from "./terminal.js";

/** Every coupon date of a par yield is then a pillar, so that no figure of the table is interpolated. */
const PILLARS_A_YEAR: number = 4;

/** The discount factors that a model gives by itself, up to a whole number of years. */
export function ownCurve(model: ModelSpec, years: number): CurveSpec {
  if (listModels().find(({ type }) => type === model.type)?.curve === "required")
    throw new Error(`${model.type} has no curve of its own, but takes the one that it is given`);
  const times = Array.from({ length: PILLARS_A_YEAR * years }, (_, i) => (i + 1) / PILLARS_A_YEAR);
  try {
    const { defaultable, points } = yieldCurve({ model, instrument: { type: "zero-bond", maturity: years } }, times);
    if (defaultable) note("this is the issuer's curve: each factor is a zero bond that recovers nothing in default");
    return { type: "discount", times, factors: points.map(({ discount }) => discount) };
  } catch (error) {
    if (error instanceof PricingError && error.code === "numerical-failure")
      throw new Error(`${error.message}; --years shortens the curve`);
    throw error;
  }
}
