// A worker's part of `price`. It reads its own rows and prints its own results, so the main thread only moves text.
import { type Chunk, type OpenChunk, type Outcome, runTask as runAnyTask, type Task } from "@x/batch";
import { type BookPiece, type MarketTrade, openPiece, resultLine, type Trade } from "@x/market-data";
import { bookPricer } from "@x/pricers";
import { type CountedRows, MOST_NAMED } from "./failures.js";
import { type PackedDefaults, unpacked } from "./packed.js";
import { completed, type FailedRow, type PricedRow, placed, tableCompleter } from "./price.js";

export interface BookChunk extends Chunk {
  readonly kind: "book";
  readonly piece: BookPiece;
  readonly defaults: PackedDefaults;
  readonly isTable: boolean;
  /** `rows` is for output whose columns depend on other rows. */
  readonly print: "csv" | "json" | "jsonl" | "rows";
}

export interface PricedPart extends CountedRows {
  readonly text: string;
  readonly rows: readonly PricedRow[];
  readonly passedOver: readonly number[];
}

const priceInFull: OpenChunk["price"] = bookPricer();
/** CSV shows no details. */
const priceAlone: OpenChunk["price"] = bookPricer({ impliedVolatilities: false });

function openBook({ piece, defaults: given, isTable, print }: BookChunk): OpenChunk<PricedPart> {
  const [book, defaults] = [openPiece(piece), unpacked(given)];
  const complete = isTable ? tableCompleter(defaults) : (own: Trade): MarketTrade => completed(own, defaults);
  const [lines, rows, failures]: [string[], PricedRow[], [number, FailedRow][]] = [[], [], []];
  let [length, failed, passed] = [0, 0, 0];
  let trade: MarketTrade | undefined;
  return {
    count: book.count,
    price: print === "csv" ? priceAlone : priceInFull,
    request(record: number): unknown {
      const given = book.trade(record);
      trade = given && complete(given);
      return trade?.request;
    },
    accept(_, result): void {
      passed = book.passedOver.length;
      if (!trade) return;
      const row = placed(trade, result);
      if ("failure" in row && ++failed <= MOST_NAMED) failures.push([length, row]);
      if (print === "rows") rows.push(row);
      else lines.push(print === "csv" ? resultLine(row) : JSON.stringify(row) + (print === "jsonl" ? "\n" : ""));
      length++;
    },
    output(): PricedPart {
      const text = lines.join(print === "json" ? ",\n" : "");
      return { length, text, rows, failed, failures, passedOver: book.passedOver.slice(0, passed) };
    },
  };
}

export function runTask(task: Task): Outcome {
  return runAnyTask(task, openBook);
}
