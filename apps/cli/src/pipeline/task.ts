// A worker's part of `price`. It reads its own rows and prints its own results, so the main thread only moves text.
import { type Chunk, type OpenChunk, type Outcome, runTask as runAnyTask, type Task } from "@x/batch";
import { type BookPiece, openPiece, resultLine, type Trade } from "@x/market-data";
import type { RequestDefaults } from "../market.js";
import { MOST_NAMED } from "./failures.js";
import { type FailedRow, type PricedRow, placed, requestOf } from "./price.js";

export interface BookChunk extends Chunk {
  readonly kind: "book";
  readonly piece: BookPiece;
  readonly defaults: RequestDefaults;
  /** `rows` is for output whose columns depend on other rows. */
  readonly print: "csv" | "json" | "rows";
}

export interface PricedPart {
  readonly text: string;
  readonly rows: readonly PricedRow[];
  readonly failed: number;
  /** The first of the failures, each with its place in the part. */
  readonly failures: readonly (readonly [index: number, row: FailedRow])[];
  readonly passedOver: readonly number[];
}

function openBook({ piece, defaults, print }: BookChunk): OpenChunk<PricedPart> {
  const book = openPiece(piece);
  const [lines, rows, failures]: [string[], PricedRow[], [number, FailedRow][]] = [[], [], []];
  let [failed, isFirstPart] = [0, book.count === 0];
  let trade: Trade;
  return {
    count: book.count,
    impliedVolatilities: print !== "csv",
    request(index: number): unknown {
      trade = book.trade(index);
      return trade.request && requestOf(trade.request, defaults);
    },
    accept(index, result): void {
      isFirstPart ||= index === 0;
      const row = placed(trade, trade.failure ? { id: trade.id, failure: trade.failure } : result, defaults);
      if ("failure" in row && ++failed <= MOST_NAMED) failures.push([lines.length + rows.length, row]);
      if (print === "rows") rows.push(row);
      else lines.push(print === "csv" ? resultLine(row) : JSON.stringify(row));
    },
    output: () => ({
      text: lines.join(print === "csv" ? "" : ",\n"),
      rows,
      failed,
      failures,
      passedOver: isFirstPart ? book.passedOver : [],
    }),
  };
}

export function runTask(task: Task): Outcome {
  return runAnyTask(task, openBook);
}
