import { type DataFile, FileError, quoted } from "./file.js";
import { FILE_LIMITS, occursOver, overLimit } from "./limits.js";

const FEW_BYTES: number = 100;
const SAMPLE_BYTES: number = 65_536;

/** The encoding that a byte-order mark declares, or that the zero bytes of UTF-16 betray. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  const [first, second, third, fourth] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0 && fourth === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0 && third === 0)) return "utf-16be";
  return undefined;
}

export function tryDecoding(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** The bytes from the first that is not ASCII, as only those say anything of the encoding. */
function sampleOf(bytes: Uint8Array): Uint8Array {
  const start = bytes.findIndex((byte) => byte > 127);
  return bytes.subarray(start, start + SAMPLE_BYTES);
}

/** A table of numbers has too few letters for statistics, so the likeliest code pages are tried first. */
async function likelyEncodings(bytes: Uint8Array): Promise<string[]> {
  const sample = sampleOf(bytes);
  if (/[年月日][,;\t\r\n]|[ぁ-ヶ]{2}/.test(new TextDecoder("shift_jis").decode(sample))) return ["shift_jis"];
  const hasForeignWords = sample.some((byte, i) => byte > 127 && sample[i + 1] > 127 && sample[i + 2] > 127);
  if (!hasForeignWords) return [];
  const high = sample.filter((byte) => byte > 127);
  // A few words are too few for statistics, but Cyrillic, Hangul and Chinese each keep to their own range of bytes.
  if (high.length < FEW_BYTES && high.every((byte) => byte > 0xa0)) {
    if (high.every((byte) => byte >= 0xc0)) return ["windows-1251"];
    return high.every((byte, i) => i % 2 === 1 || (byte >= 0xb0 && byte <= 0xc8)) ? ["euc-kr", "gbk"] : ["gbk"];
  }
  const { analyse } = (await import("chardet")).default;
  // Only the foreign words are judged, or the English headings would outvote them.
  const words = sample.filter((byte, i) => byte > 127 || sample[i - 1] > 127).map((byte) => (byte < 64 ? 32 : byte));
  return analyse(words)
    .map(({ name }) => name.toLowerCase())
    .filter((name) => !name.startsWith("utf"));
}

/** Whether bytes are UTF-8 with a few strays, as when text in another code page was pasted in. */
function isDamagedUnicode(bytes: Uint8Array): boolean {
  const sample = new TextDecoder().decode(sampleOf(bytes));
  const [stray, sound] = [/\ufffd/g, /[\u0080-\ufffc]/g].map((letters) => sample.match(letters)?.length ?? 0);
  return sound > 2 * stray;
}

export function damageNote(name: string): string {
  return `${name}: some bytes are not UTF-8, and were read as \ufffd; --encoding names another code page`;
}

/** The text of bytes that are not UTF-8, and the encoding that it was read in. */
export async function guessedText(
  { name, bytes }: DataFile,
  notes: string[],
): Promise<{ text: string; encoding: string }> {
  if (isDamagedUnicode(bytes)) {
    notes.push(damageNote(name));
    return { text: new TextDecoder().decode(bytes), encoding: "utf-8" };
  }
  for (const encoding of [...(await likelyEncodings(bytes)), "windows-1252"]) {
    const text = tryDecoding(bytes, encoding);
    if (text === undefined) continue;
    notes.push(`${name}: not UTF-8, so read as ${encoding}; --encoding names another code page`);
    return { text, encoding };
  }
  throw notText(name);
}

export function notText(name: string): FileError {
  return new FileError(name, "the file holds NUL characters, so it is neither text nor an xlsx workbook");
}

/** Refuses a file that is too large to read whole. */
export function checkSize({ name, bytes }: DataFile): void {
  if (bytes.length > FILE_LIMITS.bytes) throw new FileError(name, overLimit("bytes"));
}

/** Refuses the binary files that are most often taken for text. */
export function checkSignature({ name, bytes }: DataFile): void {
  if (bytes[0] === 0xd0 && bytes[1] === 0xcf && bytes[2] === 0x11)
    throw new FileError(name, "this is an old or encrypted Excel workbook; save it as xlsx or CSV");
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) throw new FileError(name, "the file is compressed; unpack it first");
}

/** Whether text was copied from Markdown with its fence. The fence's lines stay, so that line numbers hold. */
export function isFenced(text: string): boolean {
  return text.startsWith("```");
}

/** The end of a file's text, less any fence, and less the Ctrl-Z with which DOS ended its files. */
export function bareEnd(text: string, fenced: boolean): string {
  const bare = text.endsWith("\x1a") ? text.slice(0, -1) : text;
  return fenced ? bare.replace(/```\s{0,9}$/, "") : bare;
}

/** The start of a file's text, less any fence. */
export function bareStart(name: string, text: string): string {
  const bare = text.replace(/^```\w*/, "");
  if (/^\s*<(!doctype|html|\?xml)/i.test(bare))
    throw new FileError(name, "this is a web page or XML, not data; download the file again as CSV");
  return bare;
}

/** A file's text. A code page that had to be guessed is named in `notes`. */
export async function decodeText(file: DataFile, encoding: string | undefined, notes: string[]): Promise<string> {
  const { name, bytes } = file;
  checkSize(file);
  checkSignature(file);
  const known = markedEncoding(bytes) ?? encoding;
  let text = tryDecoding(bytes, known ?? "utf-8");
  if (text === undefined && known) throw new FileError(name, `the file cannot be read as ${quoted(known)}`);
  text ??= (await guessedText(file, notes)).text;
  if (text.includes("\0")) throw notText(name);
  text = bareStart(name, bareEnd(text, isFenced(text)));
  if (text.trim() === "") throw new FileError(name, "the file is empty");
  return text;
}

/** Refuses text of too many lines, before it is cut into them. */
export function checkLines(name: string, text: string): void {
  if (occursOver(text, "\n", FILE_LIMITS.lines) || occursOver(text, "\r", 2 * FILE_LIMITS.lines))
    throw new FileError(name, overLimit("lines"));
}
