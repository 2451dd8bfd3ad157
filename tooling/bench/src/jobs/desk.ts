// What a desk does each morning: build a curve, price the book on the day's quotes, and find its risk.
import { readFileSync } from "node:fs";
import path from "node:path";
import { type CurveSpec, type InstrumentSpec, type ModelSpec, type PricingRequest, price } from "@x/pricers";
import { example, openDesk, TENOR } from "../command.js";
import { oreQuotes } from "../ore-quotes.js";
import { cpuSeconds, duration, reportFigure, reportPricing, reportRatio } from "../report.js";
import { hullWhite, payer, smile, TEN_YEAR_BERMUDAN } from "../requests.js";
import { sofrBook } from "../sofr-book.js";

const BOOK_GOAL_SECONDS: number = 3;
const GREEKS_GOAL_RATIO: number = 5;
const PILLARS: number[] = [0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 25, 30, 40];
const PAR_CURVE: CurveSpec = { type: "par", times: PILLARS, yields: PILLARS.map((time) => 0.04 + 0.0002 * time) };

/** The `bootstrap` job of `peers/quantlib_timing.cpp`, except that every quote moves. */
function curveFromSwaps(scale: number): PricingRequest {
  const quotes = Array.from({ length: 30 }, (_, i) => ({
    type: "swap" as const,
    term: `${i + 1}y`,
    rate: (0.0201 + 1e-4 * i) * scale,
  }));
  return {
    valuationDate: "2025-01-15",
    curve: { type: "quotes", index: "ESTR", quotes },
    model: hullWhite(1),
    instrument: { type: "zero-bond", maturity: 10 },
  };
}

function reportGreeks(name: string, model: (scale: number) => ModelSpec, instrument: InstrumentSpec): void {
  const [alone, withGreeks] = [false, true].map((greeks) =>
    cpuSeconds((scale) => price({ curve: PAR_CURVE, model: model(scale), instrument, greeks })),
  );
  reportRatio(`Greeks on 20 pillars, ${name}`, withGreeks, "the price alone", alone);
}

function verdict(isMet: boolean, goal: string): string {
  return `${isMet ? "within" : "OVER"} the goal of ${goal}`;
}

/** By the wall clock and from a cold start. The command fails if any trade does. */
function reportBook(): void {
  const desk = openDesk();
  try {
    const market = oreQuotes(/SWAPTION\/RATE_NVOL\/USD\/SOFR/) ?? example("market.csv");
    const output = desk.file("prices.csv", "");
    const call = [TENOR, "price", desk.file("book.csv", sofrBook()), "--market", market, "--output", output];
    const [alone, withGreeks] = desk.race(2, call, [...call, "--greeks"]);
    if (!/^t999,/m.test(readFileSync(output, "utf8"))) throw new Error("the book's last trade has no row");
    const remark = `on ${path.basename(market)}; ${verdict(alone <= BOOK_GOAL_SECONDS, `${BOOK_GOAL_SECONDS} s`)}`;
    reportFigure("1,000 SOFR trades, 100 of them Bermudans", duration(alone), remark);
    const isMet = withGreeks <= GREEKS_GOAL_RATIO * alone;
    reportRatio("the same with Greeks", withGreeks, "the prices alone", alone, verdict(isMet, `${GREEKS_GOAL_RATIO}x`));
  } finally {
    desk.close();
  }
}

export function run(): void {
  reportPricing([
    { name: "a curve from 30 swaps", request: curveFromSwaps, price: 0.8097498428, peers: ["bootstrap"] },
  ]);
  reportGreeks("Hull–White 5x10", hullWhite, payer(5, 10));
  reportGreeks("USV 5x10", smile, payer(5, 10));
  reportGreeks("Bermudan 1x9", hullWhite, TEN_YEAR_BERMUDAN);
  reportBook();
}
