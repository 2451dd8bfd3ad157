// The floating rates that the market names, and the conventions of the swaps on them.
import { ArgumentError } from "@x/solvers";
import type { Calendar, Rolling } from "./calendar.js";
import type { DayCount } from "./day-count.js";
import type { Stub } from "./schedule.js";

/** The indices, as JSON spells them. */
export const RATE_INDICES = ["SOFR", "ESTR", "SONIA", "TONA", "EURIBOR-3M", "EURIBOR-6M"] as const;
export type RateIndexName = (typeof RATE_INDICES)[number];

/** The conventions of a swap. An `index` sets those that are not given. Lags are in business days. */
export interface SwapConventions extends Rolling {
  /** One of `RATE_INDICES`, in any usual spelling; or just the kind of rate, `term` or `overnight`. */
  readonly index?: string;
  /** From today to the spot date, and from a term rate's fixing to its period. */
  readonly spotLag?: number;
  /** From the end of a period to its payment. */
  readonly paymentLag?: number;
  /** Those of the fixed leg. */
  readonly frequency?: number;
  readonly dayCount?: DayCount;
  readonly floatFrequency?: number;
  readonly floatDayCount?: DayCount;
  readonly stub?: Stub;
  /** Whether months counted from a month's last business day reach a month's end. With a named index they do. */
  readonly endOfMonth?: boolean;
}

export interface RateIndex {
  readonly name: RateIndexName;
  readonly currency: string;
  /** Whether the rate compounds through each period, and is not fixed at its start. */
  readonly overnight: boolean;
  readonly calendar: Calendar;
  readonly spotLag: number;
  readonly paymentLag: number;
  readonly dayCount: DayCount;
  readonly floatFrequency: number;
  readonly floatDayCount: DayCount;
}

function overnightIndex(
  name: RateIndexName,
  currency: string,
  calendar: Calendar,
  [spotLag, paymentLag]: readonly [number, number],
  dayCount: DayCount,
): RateIndex {
  return {
    name,
    currency,
    overnight: true,
    calendar,
    spotLag,
    paymentLag,
    dayCount,
    floatFrequency: 1,
    floatDayCount: dayCount,
  };
}

function euribor(name: RateIndexName, floatFrequency: number): RateIndex {
  return {
    ...overnightIndex(name, "EUR", "TARGET", [2, 0], "ACT/360"),
    overnight: false,
    dayCount: "30/360",
    floatFrequency,
  };
}

/** By name, in capitals and without spaces or dashes. */
const INDICES: ReadonlyMap<string, RateIndex> = /* @__PURE__ */ (() => {
  const estr = overnightIndex("ESTR", "EUR", "TARGET", [2, 1], "ACT/360");
  const tona = overnightIndex("TONA", "JPY", "JP", [2, 2], "ACT/365F");
  return new Map([
    ["SOFR", overnightIndex("SOFR", "USD", "US", [2, 2], "ACT/360")],
    ["ESTR", estr],
    ["€STR", estr],
    ["ESTER", estr],
    ["SONIA", overnightIndex("SONIA", "GBP", "UK", [0, 0], "ACT/365F")],
    ["TONA", tona],
    ["TONAR", tona],
    ["EURIBOR3M", euribor("EURIBOR-3M", 4)],
    ["EURIBOR6M", euribor("EURIBOR-6M", 2)],
  ]);
})();

/**
 * The index that a name stands for, whatever its case, spaces or dashes, with or without its currency; undefined if none.
 * @example rateIndex("Euribor 6M")?.floatFrequency // 2
 */
export function rateIndex(name: string): RateIndex | undefined {
  const exact = INDICES.get(name);
  if (exact || name.length > 40) return exact;
  const plain = name
    .toUpperCase()
    .replace(/[\s_-]/g, "")
    .replace(/^(\dM)(EURIBOR)$/, "$2$1");
  const unprefixed = INDICES.get(plain.slice(3));
  return INDICES.get(plain) ?? (unprefixed && plain.startsWith(unprefixed.currency) ? unprefixed : undefined);
}

/** FullConventions with nothing left to their defaults. */
export interface FullConventions extends Rolling {
  readonly index: RateIndex | undefined;
  readonly overnight: boolean;
  readonly spotLag: number;
  readonly paymentLag: number;
  readonly frequency: number;
  readonly dayCount: DayCount;
  readonly floatFrequency: number;
  readonly floatDayCount: DayCount;
  readonly stub: Stub | undefined;
  readonly endOfMonth: boolean;
}

/** With no named index there are no lags, and the floating leg is like the fixed one. */
export function conventionsOf(given: SwapConventions): FullConventions {
  const kind = given.index === undefined || given.index === "term" || given.index === "overnight";
  const index = kind ? undefined : rateIndex(given.index as string);
  if (!kind && !index)
    throw new ArgumentError(
      "index",
      `must be one of ${RATE_INDICES.join(", ")}, term, overnight, got ${JSON.stringify(given.index?.slice(0, 40))}`,
    );
  const { frequency = 1, dayCount = index?.dayCount ?? "ACT/365F" } = given;
  return {
    index,
    overnight: index?.overnight ?? given.index === "overnight",
    calendar: given.calendar ?? index?.calendar,
    businessDayRule: given.businessDayRule,
    spotLag: given.spotLag ?? index?.spotLag ?? 0,
    paymentLag: given.paymentLag ?? index?.paymentLag ?? 0,
    frequency,
    dayCount,
    floatFrequency: given.floatFrequency ?? index?.floatFrequency ?? frequency,
    floatDayCount: given.floatDayCount ?? index?.floatDayCount ?? dayCount,
    stub: given.stub,
    endOfMonth: given.endOfMonth ?? index !== undefined,
  };
}
