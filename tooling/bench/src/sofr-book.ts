// A desk's book of 1,000 SOFR trades, the same on every run.

const COLUMNS = [
  "id",
  "type",
  "index",
  "side",
  "exercise",
  "expiry",
  "tenor",
  "fixedRate",
  "maturity",
  "strike",
  "notional",
] as const;
type Row = Partial<Record<(typeof COLUMNS)[number], string | number>>;

/** Park and Miller's generator, as a draw of a whole number from `least` to `most`. */
function seededDraws(): (least: number, most: number) => number {
  let state = 20_250_210;
  return (least, most) => {
    state = (state * 48_271) % 2_147_483_647;
    return least + (state % (most - least + 1));
  };
}

/** 400 swaps, 350 European swaptions, 150 caps and floors, and 100 Bermudans, mixed evenly. */
export function sofrBook(): string {
  const draw = seededDraws();
  const rate = (): string => `${(draw(300, 500) / 100).toFixed(2)}%`;
  const swap = (longest: number): Row => ({
    side: ["payer", "receiver"][draw(0, 1)],
    tenor: `${draw(2, longest)}y`,
    fixedRate: rate(),
  });
  const tradeAt = (place: number): Row => {
    if (place < 8) return { type: "swap", ...swap(30) };
    if (place < 15) return { type: "swaption", expiry: `${draw(6, 120)}m`, ...swap(10) };
    if (place < 18) return { type: ["cap", "floor"][draw(0, 1)], maturity: `${draw(2, 10)}y`, strike: rate() };
    return { type: "swaption", exercise: "bermudan", expiry: `${draw(12, 60)}m`, ...swap(10) };
  };
  const rows = Array.from({ length: 1000 }, (_, i) => {
    const row: Row = { id: `t${i}`, index: "SOFR", notional: 1e6 * draw(1, 100), ...tradeAt(i % 20) };
    return COLUMNS.map((column) => row[column] ?? "");
  });
  return [COLUMNS, ...rows].map((cells) => `${cells.join(",")}\n`).join("");
}
