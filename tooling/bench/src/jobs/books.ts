// The command line from end to end, by the wall clock: start-up, reading and writing are all counted.
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { type Desk, openDesk, TENOR } from "../command.js";
import { runQuantLib } from "../peers.js";
import { duration, reportFigure, reportRatio } from "../report.js";
import { BOND_CALL, FLAT_CURVE, hullWhite, payer } from "../requests.js";
import { bookText, NOTIONAL, swaptions, TENORS, type Terms } from "../swaption-book.js";

const EXPIRIES: readonly number[] = [1, 2, 3, 4, 5, 7, 10];
/** QuantLib prices one trade in this many, and its time is scaled up. No cycle of the book shares a factor with it. */
const SAMPLING: number = 11;

function example(name: string): string {
  return fileURLToPath(new URL(`../../../../examples/${name}`, import.meta.url));
}

function priceCall(
  desk: Desk,
  trades: readonly Terms[],
  model: string = desk.file("model.json", JSON.stringify(hullWhite(1))),
): string[] {
  const [book, curve] = [desk.file("book.csv", bookText(trades)), desk.file("curve.json", JSON.stringify(FLAT_CURVE))];
  return [TENOR, "price", book, "--model", model, "--curve", curve, "--output", desk.file("prices.csv", "")];
}

function againstQuantLib(desk: Desk, name: string, trades: readonly Terms[]): void {
  const call = priceCall(desk, trades);
  const [seconds] = desk.race(5, call);
  const sample = trades.filter((_, i) => i % SAMPLING === 0);
  const theirs = runQuantLib<{ prices: number[]; seconds: number }>(
    "quantlib_book.py",
    desk.file("sample.json", JSON.stringify(sample)),
  );
  const lines = readFileSync(call[call.length - 1], "utf8").split("\n");
  theirs.prices.forEach((price, k) => {
    const ours = Number(lines[1 + k * SAMPLING].split(",")[1]) / NOTIONAL;
    if (!(Math.abs(ours - price) < 1e-6)) throw new Error(`trade ${k * SAMPLING}: got ${ours}, and QuantLib ${price}`);
  });
  reportRatio(name, seconds, "QuantLib", (theirs.seconds * trades.length) / sample.length);
}

function onTwoThreads(desk: Desk, name: string, call: readonly string[]): void {
  const [one, two] = desk.race(1, [...call, "--workers", "1"], [...call, "--workers", "2"]);
  reportRatio(name, two, "one thread", one);
}

function coldStart(desk: Desk): void {
  const request = desk.file(
    "one.json",
    JSON.stringify({ curve: FLAT_CURVE, model: hullWhite(1), instrument: payer(5, 5) }),
  );
  const book = [...priceCall(desk, swaptions(1, [5], [5])).slice(0, 5), "--curve", example("treasury-par-yields.csv")];
  const [bare, ...ours] = desk.race(15, [desk.file("empty.cjs", "")], [TENOR, "price", request], book);
  ["one request", "a one-row book on a Treasury file"].forEach((name, i) => {
    reportFigure(`cold start, ${name}`, duration(ours[i]), `${duration(ours[i] - bare)} more than bare node`);
  });
}

export function run(): void {
  const desk = openDesk();
  try {
    coldStart(desk);
    againstQuantLib(desk, "100,000 swaptions of 1y to 30y, CSV to CSV", swaptions(1e5, EXPIRIES, TENORS));
    againstQuantLib(desk, "100,000 swaptions of 5y into 5y, CSV to CSV", swaptions(1e5, [5], [5]));
    const million = priceCall(desk, swaptions(1e6, EXPIRIES, TENORS));
    const start = performance.now();
    const { megabytes } = desk.usage([...million, "--workers", "2"]);
    reportFigure(
      "1,000,000 swaptions on two threads",
      duration((performance.now() - start) / 1000),
      `in ${megabytes.toFixed(0)} MB`,
    );
    if (availableParallelism() < 2) throw new Error("two threads need two cores");
    const model = example("models/fong-vasicek.json");
    onTwoThreads(
      desk,
      "200,000 Fong–Vasicek swaptions on two threads",
      priceCall(desk, swaptions(2e5, EXPIRIES, [2, 5]), model),
    );
    const method = { type: "monte-carlo", paths: 1e7, steps: 100 };
    const request = desk.file("paths.json", JSON.stringify({ instrument: BOND_CALL, method }));
    onTwoThreads(desk, "10,000,000 paths on two threads", [TENOR, "price", request, "--model", model]);
  } finally {
    desk.close();
  }
}
