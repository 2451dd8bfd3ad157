import { decodeText } from "./decode.js";
import { type DataFile, FileError, quoted, type ReadOptions } from "./file.js";
import { FILE_LIMITS, occursOver } from "./limits.js";

const MOST_DEPTH: number = FILE_LIMITS.depth;

const TOKEN: RegExp =
  /[{}[\]:,]|"(?:[ !#-[\]-\uffff]|\\["\\/bfnrt]|\\u[\da-fA-F]{4}){0,100000}"|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null/y;
const BLANK: RegExp = /[ \t\r\n]*/y;

type Expectation = "a value" | "a name in double quotes" | "a colon" | "a comma or a closing bracket" | "the end";

function foundAt(text: string, at: number, token: string, previous: string): string {
  if (at >= text.length) return "the end";
  if (text[at] === '"' && !token) return "text that is not closed, or has a bad escape";
  if (/^\/[/*]/.test(text.slice(at, at + 2))) return "a comment, which JSON does not allow";
  const found = quoted(token || (/^[\w']+/.exec(text.slice(at, at + 20))?.[0] ?? text[at]));
  return previous === "," && /^[}\]]$/.test(token) ? `${found} after a comma` : found;
}

/** Where JSON first goes wrong. Engines word their own errors differently, and some give no position. */
function firstFault(text: string): { at: number; reason: string } {
  const closers: string[] = [];
  let expected: Expectation = "a value";
  for (let at = 0, previous = ""; ; at += previous.length) {
    BLANK.lastIndex = at;
    at += BLANK.exec(text)?.[0].length ?? 0;
    TOKEN.lastIndex = at;
    const token = TOKEN.exec(text)?.[0] ?? "";
    const closes = token === closers.at(-1) && (expected === "a comma or a closing bracket" || "{[".includes(previous));
    if (closes) closers.pop();
    if (closes || (expected === "a value" && /^[^{}[\]:,]/.test(token)))
      expected = closers.length > 0 ? "a comma or a closing bracket" : "the end";
    else if (expected === "a value" && (token === "{" || token === "[")) {
      if (closers.push(token === "{" ? "}" : "]") > MOST_DEPTH)
        return { at, reason: `nested more than ${MOST_DEPTH} deep` };
      expected = token === "{" ? "a name in double quotes" : "a value";
    } else if (expected === "a name in double quotes" && token[0] === '"') expected = "a colon";
    else if (expected === "a colon" && token === ":") expected = "a value";
    else if (expected === "a comma or a closing bracket" && token === ",")
      expected = closers.at(-1) === "}" ? "a name in double quotes" : "a value";
    else return { at, reason: `expected ${expected}, found ${foundAt(text, at, token, previous)}` };
    previous = token;
  }
}

function isTooDeep(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  if (depth > MOST_DEPTH) return true;
  if (Array.isArray(value)) return value.some((inner) => isTooDeep(inner, depth + 1));
  for (const key in value) if (isTooDeep((value as Record<string, unknown>)[key], depth + 1)) return true;
  return false;
}

/** Refuses JSON that would not fit in memory once parsed. A field, an object or a list takes the room of two values. */
export function checkValues(name: string, text: string): void {
  if (occursOver(text, ",:{{[[", FILE_LIMITS.cells))
    throw new FileError(
      name,
      `the file is over the limit of ${FILE_LIMITS.cells.toLocaleString("en-US")} JSON values; split it`,
    );
}

/** The line and column of a place in some text. */
function placeOf(text: string, at: number, firstLine: number): string {
  let [line, start] = [firstLine, 0];
  for (let i = 0; i < at; i++)
    if (text[i] === "\n" || (text[i] === "\r" && text[i + 1] !== "\n")) {
      line++;
      start = i + 1;
    }
  return `line ${line}, column ${at - start + 1}`;
}

/** Parses JSON; an error gives the line and column. */
export function parseJson(name: string, text: string, firstLine: number = 1): unknown {
  try {
    const value: unknown = JSON.parse(text);
    if (!isTooDeep(value, 1)) return value;
  } catch {
    // The scan below says where and why.
  }
  const { at, reason } = firstFault(text);
  throw new FileError(`${name}, ${placeOf(text, at, firstLine)}`, `broken JSON: ${reason}`);
}

/** Whether a JSON value is an object, and not a list. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The `model` or `curve` that JSON holds, by itself or as a field of something larger. */
export function typedObject(name: string, text: string, field: "model" | "curve"): Record<string, unknown> {
  checkValues(name, text);
  const value = parseJson(name, text);
  const inner = isRecord(value) && isRecord(value[field]) ? value[field] : value;
  if (isRecord(inner) && typeof inner.type === "string") return inner;
  throw new FileError(name, `expected a ${field}: a JSON object with a "type", or one that holds it under "${field}"`);
}

/** The model in a file: a `model` object, or the JSON that calibration or estimation printed. */
export async function readModel(file: DataFile, options: ReadOptions = {}): Promise<Record<string, unknown>> {
  return typedObject(file.name, await decodeText(file, options.encoding, []), "model");
}
