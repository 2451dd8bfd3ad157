import fs from "node:fs";
import type { Readable } from "node:stream";
import { type DataFile, type DataStream, FILE_LIMITS, FileError } from "@x/market-data";
import { systemReason } from "./output.js";

const READ_BYTES: number = 2 ** 18;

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

function nameOf(path: string): string {
  return path === "-" ? "standard input" : path;
}

function standardInput(): Readable {
  if (hasReadStandardInput) throw new FileError(nameOf("-"), "only one file can be -");
  hasReadStandardInput = true;
  return process.stdin;
}

/** The bytes of an ordinary file; undefined for a pipe, or for a file that reading will refuse. */
export function sizeOf(path: string): number | undefined {
  try {
    const status = path === "-" ? fs.fstatSync(0) : fs.statSync(path);
    return status.isFile() ? status.size : undefined;
  } catch {
    return undefined;
  }
}

/** A file as its bytes come. `close` lets go of one that was not read to its end. */
export function streamFile(path: string): DataStream & { close(): void } {
  let stream: Readable | undefined;
  async function* bytes(): AsyncGenerator<Uint8Array> {
    try {
      if (path !== "-" && (sizeOf(path) ?? READ_BYTES) < READ_BYTES) yield fs.readFileSync(path);
      else {
        stream = path === "-" ? standardInput() : fs.createReadStream(path, { highWaterMark: READ_BYTES });
        yield* stream;
      }
    } catch (error) {
      throw error instanceof FileError ? error : new FileError(nameOf(path), systemReason(error));
    }
  }
  return { name: nameOf(path), bytes: bytes(), close: () => void stream?.destroy() };
}

/** A whole file; `-` is standard input. */
export async function loadFile(path: string): Promise<DataFile> {
  const name = nameOf(path);
  try {
    if (path === "-") return { name, bytes: await gather(name, standardInput()) };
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

const loaded: Map<string, Promise<DataFile>> = new Map();

/** `loadFile`, for a file that a call may read more than once, which a pipe does not allow. */
export function loadOnce(path: string): Promise<DataFile> {
  if (!loaded.has(path)) loaded.set(path, loadFile(path));
  return loaded.get(path) as Promise<DataFile>;
}
