// What is wrong with the quotes themselves, whatever the model: arbitrages, and gaps in a matrix or a cube.
import { arbitrages } from "@x/pricers/internal";
import { someOf } from "../fitting-error.js";
import { smilesOf } from "./places.js";
import type { Named } from "./quotes.js";

const MOST_SENTENCES: number = 3;
/** Quotes make a grid, and so can have gaps, once they fill this share of it. */
const NEARLY_FULL: number = 0.8;

function arbitragesOf(smile: readonly Named[]): string[] {
  const priced = smile.filter(({ normal, option }) => normal && option?.optionlets.length === 1);
  const byStrike = new Map(priced.map((quote) => [quote.place.strikeOffset as number, quote]));
  const points = [...byStrike].sort(([a], [b]) => a - b);
  if (points.length < 2) return [];
  const found = arbitrages(
    points.map(([, { id }]) => ({ name: `The quote ${id}` })),
    [0, ...points.flatMap(([distance, { normal }]) => [distance, normal as number])],
    priced[0].option?.optionlets[0].expiry as number,
  );
  return [...new Set(found.flatMap((sentence) => sentence ?? []))];
}

/** The quotes are still fitted: no model can match them, and the residuals show it. */
export function arbitrageWarnings(quotes: readonly Named[]): string[] {
  const sentences = smilesOf(quotes).flatMap(arbitragesOf);
  const others = sentences.slice(MOST_SENTENCES).map((text) => text.replace(/^The quote (.*) allows an .*$/s, "$1"));
  const cheap = quotes
    .filter(
      ({ measure, option, value }) =>
        measure === "price" && option && value / option.size < (1 - 1e-9) * (option.intrinsic / option.size),
    )
    .map(({ id }) => id);
  return [
    ...sentences.slice(0, MOST_SENTENCES),
    ...(others.length > 0 ? [`These quotes allow an arbitrage too: ${someOf(others, 10)}.`] : []),
    ...(cheap.length > 0 ? [`These prices lie below the option's intrinsic value: ${someOf(cheap)}.`] : []),
  ];
}

/** A number of years as markets write it. */
export function termText(years: number): string {
  for (const [unit, count] of [
    ["y", years],
    ["m", 12 * years],
    ["w", (365 * years) / 7],
    ["d", 365 * years],
  ] as const)
    if (Math.abs(count - Math.round(count)) < 1e-6) return `${Math.round(count)}${unit}`;
  return `${Number(years.toFixed(3))}y`;
}

function distinct(values: readonly number[]): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}

/** A smile lacks a distance that nearly all the others have, between two that it has. */
function smileGaps(smiles: ReadonlyMap<string, readonly number[]>): string[] {
  const full = [...smiles].filter(([, distances]) => distances.length > 1);
  const counts = new Map<number, number>();
  for (const [, distances] of full) for (const one of distances) counts.set(one, (counts.get(one) ?? 0) + 1);
  const usual = distinct([...counts.keys()]).filter((one) => (counts.get(one) ?? 0) >= NEARLY_FULL * full.length);
  return full.flatMap(([name, distances]) =>
    usual
      .filter((one) => one > distances[0] && one < distances[distances.length - 1] && !distances.includes(one))
      .map((one) => (one === 0 ? `${name} at the money` : `${name}${one > 0 ? "+" : ""}${one}bp`)),
  );
}

export function gapWarnings(quotes: readonly Named[]): string[] {
  const places = quotes.flatMap(({ place: { expiry, tenor, strikeOffset = 0 } }) =>
    expiry && tenor ? { expiry, tenor, distance: Number((1e4 * strikeOffset).toFixed(2)) + 0 } : [],
  );
  const nameOf = (expiry: number, tenor: number): string => `${termText(expiry)}x${termText(tenor)}`;
  const smiles = new Map<string, number[]>();
  for (const { expiry, tenor, distance } of places)
    if (!smiles.get(nameOf(expiry, tenor))?.push(distance)) smiles.set(nameOf(expiry, tenor), [distance]);
  for (const [name, distances] of smiles) smiles.set(name, distinct(distances));
  const [expiries, tenors] = [distinct(places.map(({ expiry }) => expiry)), distinct(places.map(({ tenor }) => tenor))];
  const isGrid = smiles.size >= NEARLY_FULL * expiries.length * tenors.length;
  const nodes = isGrid ? expiries.flatMap((expiry) => tenors.map((tenor) => nameOf(expiry, tenor))) : [];
  const gaps = [...nodes.filter((name) => !smiles.has(name)), ...smileGaps(smiles)];
  return gaps.length > 0 ? [`The quotes have a gap, which the fit passes over, at ${someOf(gaps, 10)}.`] : [];
}
