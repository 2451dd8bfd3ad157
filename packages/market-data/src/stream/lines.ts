// Requests from a pipe whose writer waits for each answer, so nothing is read ahead of them.
import { FileError, type ReadOptions } from "../file.js";
import { checkValues } from "../json.js";
import { FILE_LIMITS } from "../limits.js";
import type { BookPiece } from "./piece.js";
import { joined } from "./text.js";
import { type BookStream, type DataStream, streamTrades } from "./trades.js";

const LINE_FEED: number = 10;

/** The whole lines that have come so far, each time that there are some. */
async function* wholeLines({ name, bytes }: DataStream): AsyncGenerator<Uint8Array> {
  let [parts, size]: [Uint8Array[], number] = [[], 0];
  for await (const part of bytes) {
    const end = part.lastIndexOf(LINE_FEED) + 1;
    if (end > 0) {
      yield joined([...parts, part.subarray(0, end)]);
      [parts, size] = [[], 0];
    }
    size += parts[parts.push(part.subarray(end)) - 1].length;
    if (size > FILE_LIMITS.bytes)
      throw new FileError(name, `a line is over the limit of ${FILE_LIMITS.bytes / 2 ** 20} MiB`);
  }
  if (size > 0) yield joined(parts);
}

/**
 * `streamTrades` that hands on each line of JSON Lines, in UTF-8, as soon as it has come. A stream whose first line is
 * no whole object is read as `streamTrades` reads it.
 */
export async function streamLines(
  stream: DataStream,
  options: ReadOptions,
  onNote: (note: string) => void,
): Promise<BookStream> {
  const lines = wholeLines(stream);
  const first = await lines.next();
  async function* all(): AsyncGenerator<Uint8Array> {
    if (!first.done) yield first.value;
    yield* lines;
  }
  const decoder = new TextDecoder();
  const start = decoder
    .decode(first.value ?? undefined)
    .trimStart()
    .split("\n", 1)[0]
    .trimEnd();
  if (!(start.startsWith("{") && start.endsWith("}")))
    return streamTrades({ name: stream.name, bytes: all() }, options, onNote);
  async function* pieces(): AsyncGenerator<BookPiece> {
    let firstLine = 1;
    for await (const bytes of all()) {
      const text = decoder.decode(bytes).replaceAll("\r\n", "\n");
      checkValues(stream.name, text);
      yield { text, firstLine, bytes: bytes.length };
      firstLine += text.split("\n").length - 1;
    }
  }
  return { isTable: false, pieces: pieces() };
}
