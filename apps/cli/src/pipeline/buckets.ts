// The sensitivities that are too many for columns, summed over a book.
import { rateIndex } from "@x/curves";
import { termText } from "@x/market-data";
import { type BookTotals, bookTotals, type QuoteVega } from "@x/pricers";
import { type Buckets, bucketTable } from "./bucket-table.js";
import { creditBuckets } from "./credit-buckets.js";
import type { ResultRow } from "./price.js";

type Indexed = Pick<ResultRow, "index">;

/** Where there is only one group, it has no name. */
function groupsOf<Row>(rows: readonly Row[], nameOf: (row: Row) => string | undefined): [name: string, rows: Row[]][] {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const name = nameOf(row) ?? "";
    if (!groups.get(name)?.push(row)) groups.set(name, [row]);
  }
  return [...groups].map(([name, group]) => [groups.size > 1 ? name : "", group]);
}

export function currencyGroups<Row extends Indexed>(rows: readonly Row[]): [currency: string, rows: Row[]][] {
  return groupsOf(rows, ({ index }) => index && rateIndex(index)?.currency);
}

export function totalsOf(results: readonly ResultRow[]): [currency: string, BookTotals][] {
  return currencyGroups(results).map(([currency, group]) => [currency, bookTotals(group)]);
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

/** The indices of a currency share its discount curve. Each has its own projection curve and volatilities. */
function currencyBuckets(currency: string, results: readonly ResultRow[]): Buckets[] {
  const whole = bookTotals(results);
  const indices = groupsOf(results, ({ index }) => index).map(
    ([name, own]) => [name, name ? bookTotals(own) : whole] as const,
  );
  const pillarRows = ({ dv01ByPillar }: BookTotals, side: string, label: string): [string, number][] =>
    dv01ByPillar
      .filter(({ curve }) => curve === side)
      .map(({ time, dv01 }) => [`${label} ${Number(time.toFixed(3))}y`, dv01]);
  const named = (name: string, heading: string): string => `${name || currency} ${heading}`.trim();
  return [
    {
      headings: [named("", "pillar"), "total dv01"],
      rows: [
        ...pillarRows(whole, "discount", "discount"),
        ...indices.flatMap(([name, own]) => pillarRows(own, "projection", name || "projection")),
      ],
    },
    ...indices.flatMap(([name, { vega01ByQuote }]): Buckets[] => [
      vegaMatrix(
        named(name, "vega01, expiry \\ tenor"),
        vega01ByQuote.filter(({ type }) => !type),
      ),
      {
        headings: [named(name, "cap"), "total vega01"],
        rows: vega01ByQuote.filter(({ type }) => type).map(({ expiry, vega01 }) => [termText(expiry), vega01]),
      },
    ]),
    { headings: [named("", "parameter"), "total derivative"], rows: Object.entries(whole.parameters) },
  ];
}

/** A book's risk to its curves' pillars, to its volatility quotes and to the model's parameters. */
export function bucketsOf(results: readonly ResultRow[]): Buckets[] {
  return currencyGroups(results)
    .flatMap(([currency, own]) => currencyBuckets(currency, own))
    .concat(creditBuckets(results))
    .filter(({ rows }) => rows.length > 0);
}

export function bucketsText(results: readonly ResultRow[]): string {
  return bucketsOf(results)
    .map((buckets) => `\n${bucketTable(buckets)}`)
    .join("");
}
