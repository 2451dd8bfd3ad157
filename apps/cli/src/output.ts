import fs from "node:fs";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission denied",
  ENOSPC: "the disk is full",
};

/** Why the system refused a file, in plain words. */
export function systemReason(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

type Pieces = AsyncIterable<string> | readonly string[];

async function toStandardOutput(pieces: Pieces): Promise<void> {
  // The callback of each write reports its error; without a listener the stream would also throw it.
  process.stdout.on("error", (): void => {});
  for await (const piece of pieces) {
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) => {
      process.stdout.write(piece, resolve);
    });
    if (error?.code === "EPIPE") return;
    if (error) throw new Error(`standard output: ${systemReason(error)}`);
  }
}

async function toFile(pieces: Pieces, path: string): Promise<void> {
  let descriptor: number | undefined;
  try {
    for await (const piece of pieces) {
      try {
        // Opened only now, so that unusable input leaves an older file alone.
        descriptor ??= fs.openSync(path, "w");
        fs.writeFileSync(descriptor, piece);
      } catch (error) {
        throw new Error(`${path}: ${systemReason(error)}`);
      }
    }
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

/** Writes text as it comes, to a file or else to standard output. A reader that closes the pipe ends the work. */
export function writeOutput(pieces: Pieces, path?: string): Promise<void> {
  return path === undefined || path === "-" ? toStandardOutput(pieces) : toFile(pieces, path);
}

export function jsonText(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}
