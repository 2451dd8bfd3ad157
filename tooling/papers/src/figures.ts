import type { Surface } from "../../../apps/cli/src/grid/plot.js";

export function evenly(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
}

/** The size of an error to one digit. Under `floor` it is rounding, which no two machines share. */
export function errorText(error: number, floor: number = 1e-12): string {
  return Math.abs(error) < floor ? `under ${floor}` : Math.abs(error).toExponential(0);
}

export interface Chart {
  readonly title: string;
  readonly across: string;
  readonly up: string;
  readonly legend: string;
}

/** Lines over the same points, each under its name. */
export function linesOf(
  { title, across, up, legend }: Chart,
  points: readonly number[],
  lines: readonly (readonly [name: string, values: readonly number[]])[],
): Surface {
  return {
    title,
    quantity: up,
    axes: [
      { path: across, values: points },
      { path: legend, values: lines.map((_, j) => j) },
    ],
    names: lines.map(([name]) => name),
    values: points.flatMap((_, i) => lines.map(([, values]) => values[i])),
  };
}
