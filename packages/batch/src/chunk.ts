import { bookPricer, type PricingFailure, type PricingResult } from "@x/pricers";

export type PricedRequest = PricingResult | PricingFailure;

/** Some of a book, as plain data that can be sent to a worker. Its `kind` says how to open it. */
export interface Chunk {
  readonly kind: string;
}

/** A chunk as a worker sees it. One task asks for consecutive rows, and hands back each row's result in turn. */
export interface OpenChunk<Output = unknown> {
  readonly count: number;
  /** A `bookPricer`. One that is kept from chunk to chunk keeps its curves and models. */
  readonly price: ReturnType<typeof bookPricer>;
  /** Undefined for a row with nothing to price. */
  request(row: number): unknown;
  accept(row: number, result: PricedRequest): void;
  /** All that was accepted, as plain data. */
  output(): Output;
}

export interface RequestChunk extends Chunk {
  readonly kind: "requests";
  readonly requests: readonly unknown[];
}

export function openRequests({ requests }: RequestChunk): OpenChunk<PricedRequest[]> {
  const results: PricedRequest[] = [];
  return {
    count: requests.length,
    price: bookPricer(),
    request: (row) => requests[row],
    accept: (_, result) => void results.push(result),
    output: () => results,
  };
}

export async function* groupsOf<Item>(
  items: Iterable<Item> | AsyncIterable<Item>,
  size: number,
): AsyncGenerator<Item[]> {
  let group: Item[] = [];
  for await (const item of items) {
    if (group.push(item) < size) continue;
    yield group;
    group = [];
  }
  if (group.length > 0) yield group;
}
