// The market's own formulas as models: one volatility for the forward rate of each European swaption or caplet.

import { ROUNDING } from "@x/rates-models/internal";
import * as z from "zod/mini";
import {
  type Optionlet,
  shifted,
  slopesOf,
  type VolatilityKind,
  valueOptionlets,
} from "../analytics/implied-volatility.js";
import { invalid } from "../request/errors.js";
import { anyNumber, nonNegative, plausibly, withDefault } from "../request/fields.js";
import type { OptionletClaim } from "../resolve/claims.js";
import type { AnyDefinition, MethodSettings, MethodValuation, ModelDefinition, Preset } from "./definition.js";

export interface BachelierSpec {
  readonly type: "bachelier";
  /** The normal volatility of the forward rate: 0.01 is 100 bp a year. */
  readonly volatility: number;
}

export interface BlackSpec {
  readonly type: "black";
  /** The lognormal volatility of the forward rate plus the shift: 0.2 is 20%. */
  readonly volatility: number;
  readonly shift?: number;
}

/** At one volatility, or at one for each optionlet. */
function quoted(
  kind: VolatilityKind,
  volatility: number | readonly number[],
  optionlets: readonly Optionlet[],
  { sensitivities }: MethodSettings,
): MethodValuation {
  const own = (i: number): number => (typeof volatility === "number" ? volatility : volatility[i]);
  let [price, size] = [0, 0];
  optionlets.forEach((one, i) => {
    price += valueOptionlets([one], kind, own(i));
    size += Math.abs(one.annuity) * (1 + Math.abs(one.forward) + Math.abs(one.strike));
  });
  const optionletSlopes = sensitivities ? optionlets.map((one, i) => slopesOf(one, kind, own(i))) : undefined;
  return { price, error: ROUNDING * size, optionletSlopes };
}

function blackPrice(
  { volatility, shift = 0 }: BlackSpec,
  { optionlets }: OptionletClaim,
  settings: MethodSettings,
): MethodValuation {
  const negative = optionlets.find(({ forward, expiry }) => expiry > 0 && !(forward + shift > 0));
  if (negative)
    throw invalid(
      "model.shift",
      `must make every forward rate positive, and one is ${negative.forward.toPrecision(4)}, got ${shift}; bachelier needs none`,
    );
  return quoted("black", volatility, shifted(optionlets, shift), settings);
}

const PRESET: Omit<Preset["request"], "model"> = {
  curve: { type: "flat", rate: 0.04 },
  instrument: { type: "swaption", side: "payer", expiry: 5, tenor: 5, frequency: 2, fixedRate: 0.04 },
};

export const BACHELIER: ModelDefinition<BachelierSpec, BachelierSpec> = {
  type: "bachelier",
  title: "Bachelier",
  description: "A quoted normal volatility: each forward rate follows dF = σ dW.",
  curve: "required",
  schema: () =>
    z.strictObject({
      type: z.literal("bachelier"),
      volatility: plausibly(nonNegative("The normal volatility σ; 0.01 is 100 bp a year", [0.001, 0.03]), [0, 0.08]),
    }),
  presets: [
    { name: "5 into 5 payer swaption", request: { ...PRESET, model: { type: "bachelier", volatility: 0.009 } } },
  ],
  build: (spec) => spec,
  methods: {
    optionlets: {
      auto: "closed-form",
      "closed-form": ({ volatility }, { optionlets }, settings) => quoted("normal", volatility, optionlets, settings),
    },
  },
};

export const BLACK: ModelDefinition<BlackSpec, BlackSpec> = {
  type: "black",
  title: "Black",
  description: "A quoted lognormal volatility: each forward rate follows dF = σ (F + shift) dW.",
  curve: "required",
  schema: () =>
    z.strictObject({
      type: z.literal("black"),
      volatility: plausibly(nonNegative("The lognormal volatility σ; 0.2 is 20%", [0.05, 0.8]), [0, 5]),
      shift: withDefault(plausibly(anyNumber("What is added to forward and strike", [0, 0.03]), [-0.05, 0.2]), 0),
    }),
  presets: [{ name: "5 into 5 payer swaption", request: { ...PRESET, model: { type: "black", volatility: 0.22 } } }],
  build: (spec) => spec,
  shift: ({ shift = 0 }) => shift,
  methods: { optionlets: { auto: "closed-form", "closed-form": blackPrice } },
};

/** What stands in for the model of a request that names none. It prices only what the curves alone do. */
export const NO_MODEL: AnyDefinition = {
  type: "no model",
  title: "No model",
  description: "The curves alone.",
  curve: "required",
  schema: () => z.strictObject({ type: z.literal("no model") }),
  presets: [],
  build: () => undefined,
  methods: {},
};

/** Bachelier's formula at the volatility that a request's quotes give each optionlet. Its model is the list of those. */
export const AT_QUOTES: AnyDefinition = {
  ...NO_MODEL,
  type: BACHELIER.type,
  methods: {
    optionlets: {
      auto: "closed-form",
      "closed-form": (model, { optionlets }, settings) => quoted("normal", model as number[], optionlets, settings),
    },
  },
};
