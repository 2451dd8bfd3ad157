import { type DataFile, FileError, MOST_BYTES, quoted } from "./file.js";

const SAMPLE_BYTES: number = 65_536;

/** The encoding that a byte-order mark declares, or that the zero bytes of UTF-16 betray. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  const [first, second, third, fourth] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0 && fourth === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0 && third === 0)) return "utf-16be";
  return undefined;
}

function tryDecoding(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** A table of numbers has too few letters for statistics, so the likeliest code pages are tried first. */
async function likelyEncodings(bytes: Uint8Array): Promise<string[]> {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (/[年月日][,;\t\r\n]|[ぁ-ヶ]{2}/.test(new TextDecoder("shift_jis").decode(sample))) return ["shift_jis"];
  const hasForeignWords = sample.some((byte, i) => byte > 127 && sample[i + 1] > 127 && sample[i + 2] > 127);
  if (!hasForeignWords) return [];
  const { analyse } = (await import("chardet")).default;
  return analyse(sample).map(({ name }) => name.toLowerCase());
}

/** Refuses a file that is too large to read whole. */
export function checkSize({ name, bytes }: DataFile): void {
  if (bytes.length > MOST_BYTES) throw new FileError(name, `the file is over the limit of ${MOST_BYTES / 2 ** 20} MiB`);
}

/** A file's text. A code page that had to be guessed is named in `notes`. */
export async function decodeText(file: DataFile, encoding: string | undefined, notes: string[]): Promise<string> {
  const { name, bytes } = file;
  checkSize(file);
  if (bytes[0] === 0xd0 && bytes[1] === 0xcf)
    throw new FileError(name, "this is an old or encrypted Excel workbook; save it as xlsx or CSV");
  const known = markedEncoding(bytes) ?? encoding;
  let text = tryDecoding(bytes, known ?? "utf-8");
  if (text === undefined && known) throw new FileError(name, `the file cannot be read as ${quoted(known)}`);
  for (const guess of text === undefined ? [...(await likelyEncodings(bytes)), "windows-1252"] : []) {
    text = tryDecoding(bytes, guess);
    if (text === undefined) continue;
    notes.push(`${name}: not UTF-8, so read as ${guess}; --encoding names another code page`);
    break;
  }
  if (text === undefined || text.includes("\0")) throw new FileError(name, "this is neither text nor an xlsx workbook");
  // DOS ended its text files with Ctrl-Z.
  if (text.endsWith("\x1a")) text = text.slice(0, -1);
  if (text.trim() === "") throw new FileError(name, "the file is empty");
  return text;
}
