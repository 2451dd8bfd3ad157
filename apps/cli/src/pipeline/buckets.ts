// The sensitivities that are too many for columns, summed over a book.
import { rateIndex } from "@x/curves";
import { termText } from "@x/market-data";
import { type BookTotals, bookTotals, type QuoteVega } from "@x/pricers";
import { figure, tableText } from "../table.js";
import type { ResultRow } from "./price.js";

/** The totals of each currency or index. Where there is only one, it has no name. */
export function totalsOf(results: readonly ResultRow[], by: "currency" | "index"): [name: string, BookTotals][] {
  const groups = new Map<string, ResultRow[]>();
  for (const result of results) {
    const name = (by === "index" ? result.index : result.index && rateIndex(result.index)?.currency) ?? "";
    if (!groups.get(name)?.push(result)) groups.set(name, [result]);
  }
  return [...groups].map(([name, group]) => [groups.size > 1 ? name : "", bookTotals(group)]);
}

/** Headings, and rows of a label and figures. */
export interface Buckets {
  readonly headings: readonly string[];
  readonly rows: readonly (readonly [label: string, ...figures: (number | undefined)[]])[];
}

function vegaMatrix(title: string, vegas: readonly QuoteVega[]): Buckets {
  const distinct = (field: "expiry" | "tenor"): number[] =>
    [...new Set(vegas.map((one) => one[field]))].sort((a, b) => a - b);
  const [tenors, byNode] = [distinct("tenor"), new Map(vegas.map((one) => [`${one.expiry} ${one.tenor}`, one.vega01]))];
  return {
    headings: [title, ...tenors.map(termText)],
    rows: distinct("expiry").map((expiry) => [
      termText(expiry),
      ...tenors.map((tenor) => byNode.get(`${expiry} ${tenor}`)),
    ]),
  };
}

/** Each index's risk to its curves' pillars, to its volatility quotes and to the model's parameters. */
export function bucketsOf(results: readonly ResultRow[]): Buckets[] {
  return totalsOf(results, "index")
    .flatMap(([index, { dv01ByPillar, vega01ByQuote, parameters }]): Buckets[] => {
      const named = (heading: string): string => `${index} ${heading}`.trim();
      return [
        {
          headings: [named("pillar"), "total dv01"],
          rows: dv01ByPillar.map(({ curve, time, dv01 }) => [`${curve} ${Number(time.toFixed(3))}y`, dv01]),
        },
        vegaMatrix(
          named("vega01, expiry \\ tenor"),
          vega01ByQuote.filter(({ type }) => !type),
        ),
        {
          headings: [named("cap"), "total vega01"],
          rows: vega01ByQuote.filter(({ type }) => type).map(({ expiry, vega01 }) => [termText(expiry), vega01]),
        },
        { headings: [named("parameter"), "total derivative"], rows: Object.entries(parameters) },
      ];
    })
    .filter(({ rows }) => rows.length > 0);
}

export function bucketTable({ headings, rows }: Buckets): string {
  // A sum that is only rounding beside the largest is shown as 0.
  const noise = 1e-9 * rows.reduce((most, [, ...sums]) => Math.max(most, ...sums.map((sum) => Math.abs(sum ?? 0))), 0);
  const digits = headings.length > 2 ? 4 : 6;
  return tableText(
    headings.map((heading, k) => ({ heading, figures: k > 0 })),
    rows.map(([label, ...sums]) => [
      label,
      ...sums.map((sum) => figure(sum && (Math.abs(sum) < noise ? 0 : sum), digits)),
    ]),
  );
}

export function bucketsText(results: readonly ResultRow[]): string {
  return bucketsOf(results)
    .map((buckets) => `\n${bucketTable(buckets)}`)
    .join("");
}
