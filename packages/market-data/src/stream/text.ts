// Bytes to text, a block at a time. Blocks are cut by the content alone, so a file and a pipe give the same ones.
import { withLineFeeds } from "../csv.js";
import { damageNote, guessedText, markedEncoding, notText, tryDecoding } from "../decode.js";
import { FileError, quoted } from "../file.js";
import { FILE_LIMITS } from "../limits.js";

const BLOCK_BYTES: number = 2 ** 17;
const [LINE_FEED, RETURN]: readonly number[] = [10, 13];

export function joined(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Blocks that end at a line break, which in every encoding but UTF-16 is also the end of a character. */
export async function* blocksOf(name: string, source: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let [parts, size]: [Uint8Array[], number] = [[], 0];
  for await (let part of source) {
    for (let at = Math.max(0, BLOCK_BYTES - size); at < part.length; at++) {
      if (part[at] !== LINE_FEED && part[at] !== RETURN) continue;
      yield joined([...parts, part.subarray(0, at + 1)]);
      [parts, size, part, at] = [[], 0, part.subarray(at + 1), BLOCK_BYTES - 1];
    }
    parts.push(part);
    size += part.length;
    if (size > FILE_LIMITS.bytes)
      throw new FileError(name, `a line is over the limit of ${FILE_LIMITS.bytes / 2 ** 20} MiB`);
  }
  if (size > 0) yield joined(parts);
}

type Decode = (block?: Uint8Array) => string;

function strictly(name: string, encoding: string): Decode {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  return (block) => {
    try {
      decoder ??= new TextDecoder(encoding, { fatal: true });
      return decoder.decode(block, { stream: block !== undefined });
    } catch {
      throw new FileError(name, `the file cannot be read as ${quoted(encoding)}`);
    }
  };
}

/** The encoding of a file that names none is settled by its first block that is not ASCII. */
function guessing(name: string, onNote: (note: string) => void): (block?: Uint8Array) => Promise<string> {
  let [isUnicode, isDamaged] = [false, false];
  let guessed: Decode | undefined;
  return async (bytes) => {
    if (guessed || !bytes) return guessed?.(bytes) ?? "";
    const sound = tryDecoding(bytes, "utf-8");
    if (sound !== undefined) {
      isUnicode ||= sound.length < bytes.length;
      return sound;
    }
    const notes: string[] = [];
    const { text, encoding } = isUnicode
      ? { text: new TextDecoder().decode(bytes), encoding: "utf-8" }
      : await guessedText({ name, bytes }, notes);
    if (!isDamaged) onNote(notes[0] ?? damageNote(name));
    if (encoding === "utf-8") isUnicode = isDamaged = true;
    else guessed = strictly(name, encoding);
    return text;
  };
}

/** The text of some blocks, with a line feed for each line break, and with the bytes that each stretch stands for. */
export async function* textOf(
  name: string,
  blocks: AsyncIterable<Uint8Array>,
  encoding: string | undefined,
  onNote: (note: string) => void,
): AsyncGenerator<{ readonly text: string; readonly bytes: number }> {
  let decode: Decode | ReturnType<typeof guessing> | undefined;
  let returns = "";
  for await (const block of blocks) {
    const known = decode ? undefined : (markedEncoding(block) ?? encoding);
    decode ??= known ? strictly(name, known) : guessing(name, onNote);
    const text = returns + (await decode(block));
    if (text.includes("\0")) throw notText(name);
    // A line feed may follow in the next block.
    returns = /\r{0,2}$/.exec(text.slice(-2))?.[0] ?? "";
    yield { text: withLineFeeds(text.slice(0, text.length - returns.length)), bytes: block.length };
  }
  yield { text: withLineFeeds(returns + ((await decode?.()) ?? "")), bytes: 0 };
}
