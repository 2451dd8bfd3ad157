import { methodsOf } from "../engine/dispatch.js";
import type { AnyDefinition } from "../models/definition.js";
import { onCreditCurve } from "../models/on-credit-curve.js";
import { NO_MODEL } from "../models/quoted.js";
import { MODELS } from "../models/table.js";
import { needsCreditCurve } from "../request/credit.js";
import { invalid, PricingError } from "../request/errors.js";
import type { InstrumentSpec, InstrumentType } from "../request/instrument.js";
import type { ClaimKind } from "./claims.js";

/** The kind of claim that each instrument is in its plainest form. */
export const PLAIN_KINDS: Readonly<Record<InstrumentType, ClaimKind>> = {
  "zero-bond": "zero-bond",
  "coupon-bond": "coupon-bond",
  "bond-portfolio": "bond-portfolio",
  "zero-bond-option": "zero-options",
  "coupon-bond-option": "coupon-options",
  swap: "swap",
  swaption: "coupon-options",
  cap: "zero-options",
  floor: "zero-options",
  collar: "zero-options",
  "european-option": "spot-option",
  "spread-option": "spread-option",
  cds: "default-swap",
  "cds-option": "default-swap-option",
};

/** The other forms that a field turns an instrument into. For a field that takes a time, `value` is an example. */
export const VARIANT_KINDS: readonly {
  readonly type: InstrumentType;
  readonly field: string;
  readonly value: string;
  readonly kind: ClaimKind;
}[] = [
  { type: "coupon-bond", field: "callFrom", value: "1y", kind: "bermudan" },
  { type: "coupon-bond", field: "putFrom", value: "1y", kind: "bermudan" },
  { type: "swaption", field: "exercise", value: "bermudan", kind: "bermudan" },
  { type: "swaption", field: "exercise", value: "american", kind: "bermudan" },
  { type: "swaption", field: "settlement", value: "par-yield", kind: "par-yield" },
  { type: "cap", field: "index", value: "overnight", kind: "overnight-options" },
  { type: "floor", field: "index", value: "overnight", kind: "overnight-options" },
  { type: "collar", field: "index", value: "overnight", kind: "overnight-options" },
  { type: "european-option", field: "exercise", value: "american", kind: "american-spot-option" },
  { type: "spread-option", field: "exercise", value: "american", kind: "american-spread-option" },
];

/** The instruments that are options on forward rates, which a quoted volatility prices. */
const QUOTED: readonly InstrumentType[] = ["swaption", "cap", "floor", "collar"];

/** The kind of claim that a model sees where an instrument comes to the given one. */
export function kindUnder(definition: AnyDefinition, type: InstrumentType, kind: ClaimKind): ClaimKind {
  return definition.methods.optionlets && kind !== "bermudan" && QUOTED.includes(type) ? "optionlets" : kind;
}

function canPrice(definition: AnyDefinition, type: InstrumentType, plain: ClaimKind = PLAIN_KINDS[type]): boolean {
  const kind = kindUnder(definition, type, plain);
  return definition.methods[kind] !== undefined || methodsOf(definition, kind).length > 0;
}

function refusal(
  definition: AnyDefinition,
  path: string,
  feature: string,
  others: (one: AnyDefinition) => boolean,
  own: string = "",
): PricingError {
  const models = MODELS.filter((one) => others(definition.readsCredit ? onCreditCurve(one) : one))
    .map(({ type }) => type)
    .join(", ");
  if (models === "") return new PricingError("unsupported", path, `${feature} is not priced on a creditCurve`);
  return definition.type === NO_MODEL.type
    ? invalid("model", `is missing: ${feature} needs one of ${models}`)
    : new PricingError(
        "unsupported",
        path,
        `${feature} is not priced under ${definition.type}${own}; models for it: ${models}`,
      );
}

/** Refuses an instrument that the model cannot price, naming what would work. */
export function requireSupport(definition: AnyDefinition, instrument: InstrumentSpec): void {
  const { type } = instrument;
  if (!canPrice(definition, type)) {
    if (needsCreditCurve(type) && !definition.readsCredit)
      throw invalid("creditCurve", `is missing: a ${type} needs one`);
    const own = (Object.keys(PLAIN_KINDS) as InstrumentType[]).filter((other) => canPrice(definition, other));
    const path = "instrument.type";
    throw refusal(
      definition,
      path,
      `${path} ${type}`,
      (one) => canPrice(one, type),
      `, which prices ${own.join(", ")}`,
    );
  }
  const { exercise, settlement, index } = instrument as { exercise?: string; settlement?: string; index?: string };
  if (type === "coupon-bond" || (exercise ?? settlement ?? index) !== undefined)
    for (const { type: varied, field, value, kind } of VARIANT_KINDS)
      if (varied === type && (instrument as unknown as Record<string, unknown>)[field] === value)
        requireKind(definition, type, kind, field, value);
}

/** Refuses the field that makes an instrument a kind of claim which the model cannot price. */
export function requireKind(
  definition: AnyDefinition,
  type: InstrumentType,
  kind: ClaimKind,
  field: string,
  value?: string,
): void {
  if (canPrice(definition, type, kind)) return;
  const path = `instrument.${field}`;
  throw refusal(definition, path, value ? `${path} ${value}` : path, (one) => canPrice(one, type, kind));
}
