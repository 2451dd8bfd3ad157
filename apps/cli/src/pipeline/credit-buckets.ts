// A book's credit risk, summed by name.
import { creditRiskByName } from "@x/pricers";
import type { Buckets } from "./bucket-table.js";
import type { ResultRow } from "./price.js";

/** With more pillars than this among the names, each pillar gets a row and not a column. */
const MOST_COLUMNS: number = 14;

export function creditBuckets(results: readonly ResultRow[]): Buckets[] {
  const risks = creditRiskByName(results).map((risk) => ({ ...risk, name: risk.name ?? "(no name)" }));
  const label = (time: number): string => `${Number(time.toFixed(3))}y`;
  // Pillars beyond every trade have no risk.
  const borne = risks.map(({ name, cs01ByPillar }) => ({
    name,
    pillars: cs01ByPillar.filter(({ cs01 }) => cs01 !== 0),
  }));
  const times = [...new Set(borne.flatMap(({ pillars }) => pillars.map(({ time }) => time)))].sort((a, b) => a - b);
  const byPillar: Buckets =
    times.length > MOST_COLUMNS
      ? {
          headings: ["name and pillar", "total cs01"],
          rows: borne.flatMap(({ name, pillars }) =>
            pillars.map(({ time, cs01 }) => [`${name} ${label(time)}`, cs01] as const),
          ),
        }
      : {
          headings: ["cs01, name \\ pillar", ...times.map(label)],
          rows: borne
            .filter(({ pillars }) => pillars.length > 0)
            .map(({ name, pillars }) => [
              name,
              ...times.map((time) => pillars.find((pillar) => pillar.time === time)?.cs01),
            ]),
        };
  const rows = risks.map(({ name, cs01, jumpToDefault }) => [name, cs01, jumpToDefault] as const);
  return [{ headings: ["name", "total cs01", "total jumpToDefault"], rows, digits: 6 }, byPillar];
}
