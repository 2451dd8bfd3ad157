import fs from "node:fs";
import { type DataFile, FILE_LIMITS, FileError } from "@x/market-data";
import { systemReason } from "./output.js";

let hasReadStandardInput: boolean = false;

async function gather(name: string, stream: AsyncIterable<Buffer>): Promise<Uint8Array> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of stream) {
    size += piece.length;
    if (size > FILE_LIMITS.bytes) throw tooLarge(name);
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

function tooLarge(name: string): FileError {
  return new FileError(name, `the file is over the limit of ${FILE_LIMITS.bytes / 2 ** 20} MiB; split it`);
}

/** A whole file; `-` is standard input. */
export async function loadFile(path: string): Promise<DataFile> {
  const name = path === "-" ? "standard input" : path;
  try {
    if (path === "-") {
      if (hasReadStandardInput) throw new FileError(name, "only one file can be -");
      hasReadStandardInput = true;
      return { name, bytes: await gather(name, process.stdin) };
    }
    const status = fs.statSync(path);
    if (status.size > FILE_LIMITS.bytes) throw tooLarge(name);
    return { name, bytes: status.isFile() ? fs.readFileSync(path) : await gather(name, fs.createReadStream(path)) };
  } catch (error) {
    throw error instanceof FileError ? error : new FileError(name, systemReason(error));
  }
}

/** Splits `FILE#NAME`, which picks one curve or one set of quotes from a file that holds several. */
export function splitPart(argument: string): { path: string; part?: string } {
  const at = argument.lastIndexOf("#");
  if (at <= 0 || fs.existsSync(argument)) return { path: argument };
  return { path: argument.slice(0, at), part: argument.slice(at + 1) };
}
