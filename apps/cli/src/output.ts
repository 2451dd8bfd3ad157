import fs from "node:fs";
import path from "node:path";
import { isatty } from "node:tty";
import { onInterrupt } from "./interrupt.js";
import { showStatus, withVisibleControls } from "./terminal.js";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is over the size that the system allows",
};

/** Why the system refused a file, in plain words. */
export function systemReason(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

type Piece = string | Uint8Array;
type Pieces = AsyncIterable<Piece> | readonly Piece[];

function forTerminal(piece: Piece): Piece {
  return typeof piece === "string" ? withVisibleControls(piece) : piece;
}

interface Sink {
  write(text: Piece): unknown;
  finish(): void;
  /** Follows `finish`, or comes in its place. */
  close(): void;
}

function standardOutput(): Sink {
  // The callback of each write reports its error; without a listener the stream would also throw it.
  process.stdout.on("error", (): void => {});
  const write = (text: Piece): Promise<void> =>
    new Promise((resolve, reject) => {
      if (process.stdout.isTTY) showStatus("");
      // Node's own stream takes a short write to a file for a whole one, and would hide a full disk.
      if (fs.fstatSync(1).isFile()) resolve(fs.writeFileSync(1, text));
      else
        process.stdout.write(process.stdout.isTTY ? forTerminal(text) : text, (error) =>
          error ? reject(error) : resolve(),
        );
    });
  return { write, finish(): void {}, close(): void {} };
}

/** A device or a named pipe cannot be replaced, only written to. */
function device(name: string): Sink {
  const descriptor = fs.openSync(name, "w");
  const isTerminal = isatty(descriptor);
  return {
    write: (text) => fs.writeFileSync(descriptor, isTerminal ? forTerminal(text) : text),
    finish(): void {},
    close: () => fs.closeSync(descriptor),
  };
}

/** Writes beside the file, and takes its name only when all is on the disk. */
function replacement(name: string, older: fs.Stats | undefined): Sink {
  const target = older ? fs.realpathSync(name) : name;
  if (older) fs.accessSync(target, fs.constants.W_OK);
  const mark = Math.random().toString(36).slice(2, 10);
  const draft = path.join(path.dirname(target), `.${path.basename(target).slice(0, 50)}.${mark}.partial`);
  const discard = (): void => fs.rmSync(draft, { force: true });
  const release = onInterrupt(discard);
  let descriptor: number;
  try {
    descriptor = fs.openSync(draft, "wx", older?.mode);
  } catch (error) {
    release();
    throw error;
  }
  return {
    write: (text) => fs.writeFileSync(descriptor, text),
    finish(): void {
      if (older) fs.fchmodSync(descriptor, older.mode);
      fs.fsyncSync(descriptor);
      fs.renameSync(draft, target);
    },
    close(): void {
      fs.closeSync(descriptor);
      discard();
      release();
    },
  };
}

function isStandard(name: string | undefined): name is undefined | "-" | "/dev/stdout" {
  return name === undefined || name === "-" || name === "/dev/stdout";
}

function sinkOf(name: string | undefined): Sink {
  if (isStandard(name)) return standardOutput();
  const older = fs.statSync(name, { throwIfNoEntry: false });
  return older && !older.isFile() ? device(name) : replacement(name, older);
}

function refusal(name: string | undefined, error: unknown): Error {
  return new Error(`${isStandard(name) ? "standard output" : name}: ${systemReason(error)}`);
}

/** Refuses, before any work is done, a file that could not be written after it. */
export function checkOutput(name: string | undefined): void {
  if (isStandard(name)) return;
  try {
    const older = fs.statSync(name, { throwIfNoEntry: false });
    if (!older || older.isFile() || older.isDirectory()) sinkOf(name).close();
    else fs.accessSync(name, fs.constants.W_OK);
  } catch (error) {
    throw refusal(name, error);
  }
}

/**
 * Writes text as it comes, to a file or else to standard output. A file appears whole or not at all. A reader that
 * closes the pipe ends the work quietly.
 */
export async function writeOutput(pieces: Pieces, name?: string): Promise<void> {
  let sink: Sink | undefined;
  const isTaken = async (step: (open: Sink) => unknown): Promise<boolean> => {
    try {
      sink ??= sinkOf(name);
      await step(sink);
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EPIPE") return false;
      throw refusal(name, error);
    }
  };
  try {
    for await (const piece of pieces) if (!(await isTaken((open) => open.write(piece)))) return;
    await isTaken((open) => open.finish());
  } finally {
    sink?.close();
  }
}

export function jsonText(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}
