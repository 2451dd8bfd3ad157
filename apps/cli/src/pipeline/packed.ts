// Every task carries the flags' parts to a thread. Thousands of quotes are slow to copy as objects and quick as text, which
// a thread then reads once, and only for the indices that its trades are on.
import type { RequestDefaults } from "../market.js";

export interface PackedDefaults {
  readonly light: RequestDefaults;
  readonly volatilities?: string;
  readonly indices?: Readonly<Record<string, string>>;
}

export function packed({ volatilities, market, ...light }: RequestDefaults): PackedDefaults {
  const indices = Object.entries(market?.indices ?? {}).map(([name, parts]) => [name, JSON.stringify(parts)]);
  return {
    light: market ? { ...light, market: { ...market, indices: {} } } : light,
    ...(volatilities && { volatilities: JSON.stringify(volatilities) }),
    ...(market && { indices: Object.fromEntries(indices) }),
  };
}

const MOST_REMEMBERED: number = 16;
const known: Map<string, unknown> = new Map();

function parsed<Value>(text: string): Value {
  if (!known.has(text)) {
    if (known.size === MOST_REMEMBERED) known.clear();
    known.set(text, JSON.parse(text));
  }
  return known.get(text) as Value;
}

export function unpacked({ light, volatilities, indices = {} }: PackedDefaults): RequestDefaults {
  const lazily = (text: string): PropertyDescriptor => {
    let value: unknown;
    return { enumerable: true, get: (): unknown => (value ??= parsed(text)) };
  };
  const parts = Object.fromEntries(Object.entries(indices).map(([name, text]) => [name, lazily(text)]));
  return {
    ...light,
    ...(volatilities && { volatilities: parsed(volatilities) }),
    ...(light.market && { market: { ...light.market, indices: Object.defineProperties({}, parts) } }),
  };
}
