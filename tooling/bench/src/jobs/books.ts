// The command line from end to end: start-up, reading and writing are all counted.
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { type Desk, example, openDesk, TENOR } from "../command.js";
import { runPeer } from "../peers.js";
import { duration, reportFigure, reportRatio } from "../report.js";
import { BOND_CALL, FLAT_CURVE, hullWhite, payer } from "../requests.js";
import { bookText, NOTIONAL, swaptions, type Terms, VALUATION_DATE } from "../swaption-book.js";

/** QuantLib prices one trade in this many, and its time is scaled up. No cycle of the book shares a factor with it. */
const SAMPLING: number = 11;
/** Per unit of notional. QuantLib's engine solves for its critical rate to 1e-8. */
const PEER_TOLERANCE: number = 1e-6;

function priceCall(desk: Desk, trades: readonly Terms[], model?: string): string[] {
  return [
    ...[TENOR, "price", desk.file("book.csv", bookText(trades))],
    ...["--model", model ?? desk.file("model.json", JSON.stringify(hullWhite(1)))],
    ...["--curve", desk.file("curve.json", JSON.stringify(FLAT_CURVE))],
    ...["--date", VALUATION_DATE, "--output", desk.file("prices.csv", "")],
  ];
}

/** One thread against one thread. Our CPU time takes in Node's compiler and garbage collector, which run beside it. */
function againstQuantLib(desk: Desk, name: string, trades: readonly Terms[]): void {
  const call = priceCall(desk, trades);
  const seconds = Math.min(...[1, 2, 3].map(() => desk.usage([...call, "--workers", "1"]).cpuSeconds));
  const sample = trades.filter((_, i) => i % SAMPLING === 0);
  const input = sample.map(({ side, expiry, years, rate }) => `${side} ${expiry} ${years} ${rate}\n`).join("");
  const [building, pricing, ...prices] = runPeer("quantlib_book", [], input);
  const lines = readFileSync(call[call.length - 1], "utf8").split("\n");
  sample.forEach((_, k) => {
    const ours = Number(lines[1 + k * SAMPLING].split(",")[1]) / NOTIONAL;
    if (!(Math.abs(ours - prices[k]) < PEER_TOLERANCE))
      throw new Error(`trade ${k * SAMPLING}: got ${ours}, and QuantLib ${prices[k]}`);
  });
  const scale = trades.length / sample.length;
  const remark = `it takes ${duration(scale * building)} more to build the trades`;
  reportRatio(name, seconds, "QuantLib's pricing", scale * pricing, remark);
}

function onTwoThreads(desk: Desk, name: string, call: readonly string[]): void {
  const [one, two] = desk.race(2, [...call, "--workers", "1"], [...call, "--workers", "2"]);
  reportRatio(`two threads: ${name}`, two, "one thread", one);
}

function coldStart(desk: Desk): void {
  const request = desk.file(
    "one.json",
    JSON.stringify({ curve: FLAT_CURVE, model: hullWhite(1), instrument: payer(5, 5) }),
  );
  const book = [
    ...[
      TENOR,
      "price",
      desk.file("one.csv", "type,side,expiry,tenor,frequency,fixedRate\nswaption,payer,5y,5y,2,4%\n"),
    ],
    ...[
      "--model",
      desk.file("model.json", JSON.stringify(hullWhite(1))),
      "--curve",
      example("treasury-par-yields.csv"),
    ],
  ];
  const [bare, ...ours] = desk.race(9, [desk.file("empty.cjs", "")], [TENOR, "price", request], book);
  ["one request", "a one-row book on a Treasury file"].forEach((name, i) => {
    reportFigure(`cold start, ${name}`, duration(ours[i]), `${duration(ours[i] - bare)} more than bare node`);
  });
}

export function run(): void {
  const desk = openDesk();
  try {
    coldStart(desk);
    againstQuantLib(desk, "100,000 dated swaptions on one thread", swaptions(1e5));
    if (availableParallelism() < 2) throw new Error("two threads need two cores");
    onTwoThreads(desk, "200,000 Hull–White swaptions", priceCall(desk, swaptions(2e5)));
    const model = example("models/fong-vasicek.json");
    onTwoThreads(desk, "20,000 Fong–Vasicek swaptions", priceCall(desk, swaptions(2e4, [2, 5]), model));
    const method = { type: "monte-carlo", paths: 4e6, steps: 100 };
    const request = desk.file("paths.json", JSON.stringify({ instrument: BOND_CALL, method }));
    onTwoThreads(desk, "4,000,000 paths of 100 steps", [TENOR, "price", request, "--model", model]);
    const million = priceCall(desk, swaptions(1e6));
    const start = performance.now();
    const { megabytes } = desk.usage([...million, "--workers", "2"]);
    const seconds = (performance.now() - start) / 1000;
    reportFigure("two threads: 1,000,000 Hull–White swaptions", duration(seconds), `in ${megabytes.toFixed(0)} MB`);
  } finally {
    desk.close();
  }
}
