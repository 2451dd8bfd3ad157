// The README's market day, run by what a user has installed and from nothing but copies of the examples.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { ROOT, requireThat, run } from "./run.js";

const BOOK: readonly string[] = ["examples/sofr-book.csv", "--market", "examples/market.csv"];

function copyExamples(project: string): void {
  cpSync(path.join(ROOT, "examples"), path.join(project, "examples"), { recursive: true });
}

export function marketDayByCommands(project: string): void {
  copyExamples(project);
  const tenor = (...words: string[]): string => run(project, path.join(project, "node_modules/.bin/tenor"), ...words);
  const checkout = (...words: string[]): string =>
    run(project, "node", path.join(ROOT, "apps/cli/bin/tenor.js"), ...words);
  const fitting = ["--model", "examples/models/usv.json", "--changes", "1y,2y,5y", "--strikes=-200bp:200bp"];
  tenor("calibrate", "examples/market.csv", ...fitting, "--plot", "smile.svg", "--output", "fit.json");
  requireThat(readFileSync(path.join(project, "smile.svg"), "utf8").includes("5y into 5y"), "it drew no smiles");
  tenor("hedge", ...BOOK, "--output", "hedges.xlsx");
  for (const words of [
    ["price", ...BOOK, "--greeks"],
    ["price", ...BOOK, "--model", "fit.json"],
    ["price", "hedges.xlsx", ...BOOK.slice(1)],
    ["explain", ...BOOK, "--from", "2025-02-07", "--to", "2025-02-10"],
  ])
    requireThat(tenor(...words) === checkout(...words), `tenor ${words.join(" ")} differs from the checkout's`);
}

const PROGRAM: string = `
import { readFileSync } from "node:fs";
import { calibrate } from "@x/calibration";
import { onMarket, readMarket, readTrades, workbookOf } from "@x/market-data";
import { bookTotals, hedgeBook, priceAll } from "@x/pricers";

const file = (name) => ({ name, bytes: readFileSync("examples/" + name) });
const market = await readMarket(file("market.csv"));
const { volatilities, ...curves } = market.indices.SOFR;
const quotes = volatilities.quotes.filter(({ instrument }) => instrument.type === "swaption");
const fit = calibrate({ ...curves, quotes, model: JSON.parse(file("models/usv.json").bytes) });
const book = (await readTrades(file("sofr-book.csv"))).trades.map((trade) => onMarket(trade, market).request);
const fitted = bookTotals(priceAll(book.map((request) => ({ ...request, model: fit.model })))).price;
const { results, risks } = hedgeBook(book);
await workbookOf([{ name: "risks", rows: risks.map(({ before, after }) => [before, after]) }]);
console.log(JSON.stringify({ fitted, quoted: bookTotals(results).price, risks }));
`;

export function marketDayByPackages(project: string): void {
  copyExamples(project);
  writeFileSync(path.join(project, "market-day.mjs"), PROGRAM);
  const day: { fitted: number; quoted: number; risks: { before: number; after: number }[] } = JSON.parse(
    run(project, "node", "market-day.mjs"),
  );
  requireThat(Math.abs(day.fitted / day.quoted - 1) < 0.01, `the fitted model gives ${day.fitted} for ${day.quoted}`);
  requireThat(
    day.risks.length === 2 && day.risks.every(({ before, after }) => after < 1e-3 * before),
    "the hedge leaves risk",
  );
}
