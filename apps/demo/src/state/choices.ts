// What a request becomes when another model, instrument or method is chosen.
import type { InstrumentInfo, InstrumentSpec, InstrumentType, MethodType, ModelInfo, PricingRequest } from "@x/pricers";
import { nameOf } from "../words.js";
import { valueAt } from "./tree.js";

const STRIP = { start: 0.25, maturity: 5, frequency: 4 } as const;
const AT_THE_MONEY = { right: "call", expiry: 1, strike: "atm" } as const;

/** Terms that are sensible under any model. */
const TERMS: { readonly [Type in InstrumentType]: object } = {
  "zero-bond": { maturity: 10 },
  "coupon-bond": { maturity: 10, couponRate: 0.045, frequency: 2 },
  "bond-portfolio": {
    bonds: [{ maturity: 5, couponRate: 0.05, frequency: 2, recovery: 0.4, issuers: 50 }],
    hazardCorrelation: 0.5,
  },
  "zero-bond-option": { ...AT_THE_MONEY, maturity: 6 },
  "coupon-bond-option": {
    ...AT_THE_MONEY,
    cashflows: [2, 3, 4].map((time) => ({ time, amount: time === 4 ? 1.04 : 0.04 })),
  },
  swap: { side: "payer", tenor: 10, frequency: 2, fixedRate: 0.04 },
  swaption: { side: "payer", expiry: 5, tenor: 5, frequency: 2, fixedRate: "atm" },
  cap: { ...STRIP, strike: "atm" },
  floor: { ...STRIP, strike: "atm" },
  collar: { ...STRIP, capStrike: 0.05, floorStrike: 0.03 },
  "european-option": AT_THE_MONEY,
  "spread-option": AT_THE_MONEY,
  cds: { side: "buyer", maturity: "5y", coupon: 0.01 },
  "cds-option": { side: "payer", expiry: "3m", maturity: "5y", strike: "atm" },
};

/** A variant is set by a word, such as `bermudan`, or by any time, of which the catalogue gives an example. */
function isExample(value: string): boolean {
  return /^\d/.test(value);
}

export function instrumentName({ type, variant = {} }: InstrumentInfo): string {
  const words = Object.entries(variant).map(([field, value]) =>
    isExample(value) ? field.replace(/(t?)From$/, "$1$1able") : nameOf(value),
  );
  return [nameOf(type), ...words].join(", ");
}

export function instrumentOf({ instruments }: ModelInfo, instrument: InstrumentSpec): InstrumentInfo | undefined {
  const has = ([field, value]: [string, string]): boolean =>
    isExample(value) ? valueAt(instrument, [field]) !== undefined : valueAt(instrument, [field]) === value;
  return instruments.findLast(
    ({ type, variant = {} }) => type === instrument.type && Object.entries(variant).every(has),
  );
}

/** A change of variant keeps the terms. */
export function withInstrument(request: PricingRequest, model: ModelInfo, chosen: InstrumentInfo): PricingRequest {
  const { instrument, method, ...rest } = request;
  const variants = model.instruments.flatMap(({ variant = {} }) => Object.keys(variant));
  const kept = Object.fromEntries(Object.entries(instrument).filter(([field]) => !variants.includes(field)));
  const terms = instrument.type === chosen.type ? kept : { type: chosen.type, ...TERMS[chosen.type] };
  const next = { ...rest, instrument: { ...terms, ...chosen.variant } as InstrumentSpec };
  return method && chosen.methods.includes(method.type) ? { ...next, method } : next;
}

export function withMethod({ method: _method, ...request }: PricingRequest, type: MethodType): PricingRequest {
  return type === "auto" ? request : { ...request, method: { type } };
}

/** The model's first preset, on the market's curve if one has been given. */
export function withModel({ curve, valuationDate }: PricingRequest, model: ModelInfo): PricingRequest {
  const { request } = model.presets[0];
  const isMarket = curve !== undefined && valueAt(curve, ["type"]) !== "flat";
  return isMarket && model.curve !== "unused"
    ? { ...request, curve, ...(valuationDate && { valuationDate }) }
    : request;
}
