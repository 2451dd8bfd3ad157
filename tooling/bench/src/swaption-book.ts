export interface Terms {
  readonly side: "payer" | "receiver";
  readonly expiry: number;
  readonly tenor: number;
  readonly rate: number;
}

/** The tenors of a broker's volatility matrix. */
export const TENORS: readonly number[] = [1, 2, 3, 5, 7, 10, 15, 20, 30];
export const NOTIONAL: number = 1e6;

/** Swaptions with strikes from 3% to 5%, no two alike. */
export function swaptions(count: number, expiries: readonly number[], tenors: readonly number[]): Terms[] {
  return Array.from({ length: count }, (_, i) => ({
    side: i % 4 < 2 ? "payer" : "receiver",
    expiry: expiries[i % expiries.length],
    tenor: tenors[i % tenors.length],
    rate: (3e6 + ((i * 618_033) % 2e6)) / 1e8,
  }));
}

export function bookText(trades: readonly Terms[]): string {
  const rows = trades.map(
    ({ side, expiry, tenor, rate }, i) =>
      `t${i},swaption,${side},${expiry}y,${tenor}y,2,${(100 * rate).toFixed(6)}%,${NOTIONAL}\n`,
  );
  return `id,type,side,expiry,tenor,frequency,fixedRate,notional\n${rows.join("")}`;
}
