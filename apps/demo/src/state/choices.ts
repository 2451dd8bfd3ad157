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

const DEFAULT_SWAPS: readonly unknown[] = ["cds", "cds-option"];
/** What a default swap needs besides its terms. */
const CREDIT_MARKET = {
  curve: { type: "flat", rate: 0.04 },
  creditCurve: { type: "cds", terms: ["1y", "3y", "5y", "10y"], spreads: [0.004, 0.007, 0.01, 0.013] },
} as const;
const USUAL_DATE: string = "2025-02-10";

export function isDefaultSwap({ type }: { readonly type: unknown }): boolean {
  return DEFAULT_SWAPS.includes(type);
}

/** All that can be chosen under a model. */
export function instrumentsUnder({ instruments, creditInstruments = [] }: ModelInfo): InstrumentInfo[] {
  return [...instruments, ...creditInstruments.filter(isDefaultSwap)];
}

/** A curve of quotes means nothing without its day, so a request that has just taken one gets a date too. */
export function dated(request: PricingRequest): PricingRequest {
  const needsDate = (["curve", "projectionCurve", "creditCurve"] as const).some(
    (part) =>
      ["quotes", "cds"].includes(valueAt(request, [part, "type"]) as string) && !valueAt(request, [part, "date"]),
  );
  return (needsDate || isDefaultSwap(request.instrument)) && request.valuationDate === undefined
    ? { ...request, valuationDate: USUAL_DATE }
    : request;
}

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

export function instrumentOf(model: ModelInfo, instrument: InstrumentSpec): InstrumentInfo | undefined {
  const has = ([field, value]: [string, string]): boolean =>
    isExample(value) ? valueAt(instrument, [field]) !== undefined : valueAt(instrument, [field]) === value;
  return instrumentsUnder(model).findLast(
    ({ type, variant = {} }) => type === instrument.type && Object.entries(variant).every(has),
  );
}

/** A change of variant keeps the terms. */
export function withInstrument(request: PricingRequest, model: ModelInfo, chosen: InstrumentInfo): PricingRequest {
  const { instrument, method, ...rest } = request;
  const variants = model.instruments.flatMap(({ variant = {} }) => Object.keys(variant));
  const kept = Object.fromEntries(Object.entries(instrument).filter(([field]) => !variants.includes(field)));
  const terms = instrument.type === chosen.type ? kept : { type: chosen.type, ...TERMS[chosen.type] };
  const { creditCurve: _creditCurve, ...plain } = rest;
  const { curve: _curve, ...bare } = plain;
  const withoutCredit = model.curve === "unused" ? bare : plain;
  const market = isDefaultSwap(chosen)
    ? { ...CREDIT_MARKET, ...rest }
    : isDefaultSwap(instrument)
      ? withoutCredit
      : rest;
  const next = dated({ ...market, instrument: { ...terms, ...chosen.variant } as InstrumentSpec });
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
