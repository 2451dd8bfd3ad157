// The flags of `calibrate` that choose the quotes and the times of changes.
import type { ChangeTimes, QuoteSelection } from "@x/calibration";
import { parseTerm } from "@x/curves";
import { parseFigure } from "@x/market-data";

export interface CubeFlags {
  readonly changes?: string;
  readonly strikes?: string;
  readonly deviations?: number;
  readonly expiries?: string;
  readonly tenors?: string;
}

/** A distance from the forward rate that is larger than this was written without its unit. */
const WIDEST_DISTANCE: number = 0.25;

function rangeOf(
  flag: string,
  text: string | undefined,
  read: (end: string) => number | undefined,
  example: string,
): [number, number] | undefined {
  if (text === undefined) return undefined;
  const ends = text.split(":").map((end) => end.trim());
  const [from, to] = [ends[0] ? read(ends[0]) : -Infinity, ends[1] ? read(ends[1]) : Infinity];
  if (ends.length !== 2 || from === undefined || to === undefined)
    throw new Error(`--${flag} takes FROM:TO, as in ${example}; either end may be left out; got "${text}"`);
  if (from > to) throw new Error(`--${flag} takes the lesser end first, got "${text}"`);
  return [from, to];
}

function numberOf(text: string): number | undefined {
  return /^\d*\.?\d+$/.test(text) ? Number(text) : undefined;
}

function distanceOf(text: string): number | undefined {
  const distance = parseFigure(text);
  if (Math.abs(distance ?? 0) > WIDEST_DISTANCE && !/[%ps]$/i.test(text))
    throw new Error(`--strikes needs a unit, as in ${text}bp or ${text}%: a bare number is a decimal`);
  return distance;
}

export function selectionOf({ strikes, deviations, expiries, tenors }: CubeFlags): QuoteSelection {
  const yearsOf = (text: string): number | undefined => numberOf(text) ?? parseTerm(text);
  return {
    strikes: rangeOf("strikes", strikes, distanceOf, "--strikes=-200bp:200bp"),
    deviations,
    expiries: rangeOf("expiries", expiries, yearsOf, "3m:20y"),
    tenors: rangeOf("tenors", tenors, yearsOf, "1y:30y"),
  };
}

export function changesOf({ changes }: CubeFlags): ChangeTimes | undefined {
  if (changes === undefined || changes === "expiries") return changes;
  return changes.split(",").map((text) => numberOf(text.trim()) ?? text.trim());
}
