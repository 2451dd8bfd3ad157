export { bookRows } from "./book/output.js";
export type { Trade } from "./book/trade.js";
export { unusedColumns } from "./columns/choices.js";
export { passedOverNote } from "./columns/roles.js";
export { type CreditTrade, onCreditCurves } from "./credit/credit-request.js";
export { creditCurveFinder, type NamedCreditCurve } from "./credit/names.js";
export { type CreditReading, holdsCreditCurves, readCreditCurves } from "./credit/read.js";
export type { CreditOptions } from "./credit/table-credit.js";
export {
  type CsvCell,
  csvLine,
  greekColumns,
  greeksOf,
  type ResultRow,
  resultHeader,
  resultLine,
  resultsToCsv,
  termText,
} from "./csv-output.js";
export { type CurveHistory, type CurveReading, readCurve, readCurveHistory } from "./curve-file.js";
export type { CurveOptions } from "./curve-source.js";
export { type ColumnReading, type DataFile, FileError, type ReadOptions, type Units } from "./file.js";
export { type FileKind, type Inspection, type InspectOptions, inspectFile } from "./inspect.js";
export { readModel } from "./json.js";
export { FILE_LIMITS } from "./limits.js";
export {
  type IndexMarket,
  type Market,
  type MarketHistory,
  type MarketOptions,
  readMarket,
  readMarketHistory,
} from "./market.js";
export { type MarketTrade, onMarket } from "./market-request.js";
export { parseFigure } from "./numbers.js";
export { type QuoteHistory, readQuoteHistory } from "./quotes/history.js";
export type { Quote, QuoteMeasure, QuoteOptions, QuoteReading } from "./quotes/quote.js";
export { readQuotes } from "./quotes/read.js";
export { readSeries, type Series, type SeriesOptions } from "./series.js";
export { streamLines } from "./stream/lines.js";
export { type BookPiece, type OpenPiece, openPiece } from "./stream/piece.js";
export { type BookStream, type DataStream, streamTrades } from "./stream/trades.js";
export { type Book, readTrades } from "./trades.js";
export { type Sheet, workbookOf } from "./workbook-output.js";
