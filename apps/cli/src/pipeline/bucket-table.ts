import { figure, tableText } from "../table.js";

/** Headings, and rows of a label and figures. */
export interface Buckets {
  readonly headings: readonly string[];
  readonly rows: readonly (readonly [label: string, ...figures: (number | undefined)[]])[];
  /** Significant digits: by default 6 for one column of figures, and 4 for several. */
  readonly digits?: number;
}

export function bucketTable({ headings, rows, digits = headings.length > 2 ? 4 : 6 }: Buckets): string {
  // A sum that is only rounding beside the largest is shown as 0.
  const noise = 1e-9 * rows.reduce((most, [, ...sums]) => Math.max(most, ...sums.map((sum) => Math.abs(sum ?? 0))), 0);
  return tableText(
    headings.map((heading, k) => ({ heading, figures: k > 0 })),
    rows.map(([label, ...sums]) => [
      label,
      ...sums.map((sum) => figure(sum && (Math.abs(sum) < noise ? 0 : sum), digits)),
    ]),
  );
}
