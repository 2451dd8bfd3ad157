import { parseFigure } from "@x/market-data";

/** A field of a request, and the values that it runs through. */
export interface Axis {
  readonly path: string;
  readonly values: readonly number[];
}

export const MOST_POINTS: number = 100_000;
const PARTS: readonly string[] = ["instrument", "model", "curve", "projectionCurve", "creditCurve", "method"];

/** A path may leave out its first part, where only one part of the request has the field: `strike`, `factors[0].decay`. */
function fullPath(name: string, request: Record<string, unknown>): string {
  const [first] = name.split(/[.[]/);
  if (PARTS.includes(first)) return name;
  const paths = PARTS.filter((part) => Object.hasOwn(request[part] ?? {}, first)).map((part) => `${part}.${name}`);
  if (paths.length === 1) return paths[0];
  throw new Error(
    paths.length > 1
      ? `--vary ${name} could be ${paths.join(" or ")}; give the whole path`
      : `--vary: the request has no field "${name}"; give a path such as instrument.strike or model.volatility`,
  );
}

/** Reads `PATH=FROM:TO:COUNT`. */
export function axisOf(text: string, request: Record<string, unknown>): Axis {
  const [, name, ...figures] = /^([^=]+)=([^:]+):([^:]+):(\d+)$/.exec(text) ?? [];
  const [from, to, count = 0] = figures.map(parseFigure);
  if (!name || from === undefined || to === undefined)
    throw new Error(`--vary takes PATH=FROM:TO:COUNT, as in instrument.fixedRate=3%:5%:9, got "${text}"`);
  if (count < (from === to ? 1 : 2) || count > MOST_POINTS)
    throw new Error(`--vary ${name}: the count must be from 2 to ${MOST_POINTS}, got ${count}`);
  // Rounding at the scale of the ends gives 0.03 and 0 where the arithmetic gives 0.030000000000000002 and 1e-18.
  const places = Math.min(100, Math.max(0, 13 - Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to)) || 1))));
  const values = Array.from(
    { length: count },
    (_, i) => Number((from + ((to - from) * i) / (count - 1 || 1)).toFixed(places)) + 0,
  );
  return { path: fullPath(name, request), values };
}
