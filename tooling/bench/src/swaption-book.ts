export interface Terms {
  readonly side: "payer" | "receiver";
  /** A date, which may be a holiday. */
  readonly expiry: string;
  readonly years: number;
  readonly rate: number;
}

/** The day of the QuantLib peers. */
export const VALUATION_DATE: string = "2025-01-15";
export const NOTIONAL: number = 1e6;
/** The tenors of a broker's volatility matrix. */
const TENORS: readonly number[] = [1, 2, 3, 5, 7, 10, 15, 20, 30];
/** Expiries keep to the first days of a month, since the two libraries' rules for month ends need not agree. */
const DAYS: number = 19;
const MONTHS: number = 119;

/** Swaptions on 6-month EURIBOR, no two alike: 2,261 expiry dates over ten years, and strikes from 3% to 5%. */
export function swaptions(count: number, tenors: readonly number[] = TENORS): Terms[] {
  return Array.from({ length: count }, (_, i) => ({
    side: i % 4 < 2 ? "payer" : "receiver",
    expiry: new Date(Date.UTC(2025, 2 + (i % MONTHS), 1 + (i % DAYS))).toISOString().slice(0, 10),
    years: tenors[i % tenors.length],
    rate: (3e6 + ((i * 618_033) % 2e6)) / 1e8,
  }));
}

export function bookText(trades: readonly Terms[]): string {
  const rows = trades.map(
    ({ side, expiry, years, rate }, i) =>
      `t${i},swaption,EURIBOR-6M,${side},${expiry},${years}y,${(100 * rate).toFixed(6)}%,${NOTIONAL}\n`,
  );
  return `id,type,index,side,expiry,tenor,fixedRate,notional\n${rows.join("")}`;
}
