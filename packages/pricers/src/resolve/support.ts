import { methodsOf } from "../engine/dispatch.js";
import type { AnyDefinition } from "../models/definition.js";
import { MODELS } from "../models/table.js";
import { PricingError } from "../request/errors.js";
import type { InstrumentSpec, InstrumentType } from "../request/instrument.js";
import type { ClaimKind } from "./claims.js";

/** The kind of claim that each instrument is in its plainest form. */
export const PLAIN_KINDS: Readonly<Record<InstrumentType, ClaimKind>> = {
  "zero-bond": "zero-bond",
  "coupon-bond": "coupon-bond",
  "bond-portfolio": "bond-portfolio",
  "zero-bond-option": "zero-options",
  "coupon-bond-option": "coupon-options",
  swaption: "coupon-options",
  cap: "zero-options",
  floor: "zero-options",
  collar: "zero-options",
  "european-option": "spot-option",
  "spread-option": "spread-option",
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
  { type: "cap", field: "index", value: "overnight", kind: "overnight-options" },
  { type: "floor", field: "index", value: "overnight", kind: "overnight-options" },
  { type: "collar", field: "index", value: "overnight", kind: "overnight-options" },
  { type: "european-option", field: "exercise", value: "american", kind: "american-spot-option" },
  { type: "spread-option", field: "exercise", value: "american", kind: "american-spread-option" },
];

function canPrice(definition: AnyDefinition, kind: ClaimKind): boolean {
  return definition.methods[kind] !== undefined || methodsOf(definition, kind).length > 0;
}

function modelsThatPrice(kind: ClaimKind): string {
  return MODELS.filter((definition) => canPrice(definition, kind))
    .map(({ type }) => type)
    .join(", ");
}

/** Refuses an instrument that the model cannot price, naming what would work. */
export function requireSupport(definition: AnyDefinition, instrument: InstrumentSpec): void {
  const { type } = instrument;
  if (!canPrice(definition, PLAIN_KINDS[type])) {
    const own = (Object.keys(PLAIN_KINDS) as InstrumentType[]).filter((other) =>
      canPrice(definition, PLAIN_KINDS[other]),
    );
    const message = `instrument.type ${type} is not priced under ${definition.type}, which prices ${own.join(", ")}; models for it: ${modelsThatPrice(PLAIN_KINDS[type])}`;
    throw new PricingError("unsupported", "instrument.type", message);
  }
  for (const { type: varied, field, value, kind } of VARIANT_KINDS)
    if (varied === type && (instrument as unknown as Record<string, unknown>)[field] === value)
      requireKind(definition, kind, field, value);
}

/** Refuses the field that makes an instrument a kind of claim which the model cannot price. */
export function requireKind(definition: AnyDefinition, kind: ClaimKind, field: string, value?: string): void {
  if (canPrice(definition, kind)) return;
  const path = `instrument.${field}`;
  const feature = value ? `${path} ${value}` : path;
  const message = `${feature} is not priced under ${definition.type}; models for it: ${modelsThatPrice(kind)}`;
  throw new PricingError("unsupported", path, message);
}
