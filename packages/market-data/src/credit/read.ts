import type { CreditCurveSpec } from "@x/curves";
import { USUAL_RECOVERY } from "@x/curves/internal";
import { headedTable } from "../columns/header.js";
import { type Account, listed } from "../columns/roles.js";
import { atLine, type ColumnReading, type DataFile, FileError, KindError, quoted } from "../file.js";
import { checkValues, isRecord, parseJson } from "../json.js";
import { type OreDay, oreDay, oreQuotes, repeatedNotes } from "../ore.js";
import { type Content, readContent } from "../table.js";
import { creditCurveFinder, type NamedCreditCurve, withNames } from "./names.js";
import { oreCredit } from "./ore-credit.js";
import { speaksOfCredit } from "./roles.js";
import { NOT_A_CREDIT_CURVE } from "./shape.js";
import { type CreditOptions, type TableCredit, tableCredit } from "./table-credit.js";

/** One day's credit curves. The last note says what was read. */
export interface CreditReading {
  readonly curves: readonly NamedCreditCurve[];
  /** Undefined if the file gives no day. */
  readonly date?: string;
  /** Whether it is an ORE file, which may hold the discount curves too. */
  readonly isMarket: boolean;
  readonly notes: readonly string[];
  readonly columns?: readonly ColumnReading[];
}

/** The credit curves in JSON: one, a list of them, or that of a request. */
function specsIn(file: string, text: string): Record<string, unknown>[] | undefined {
  checkValues(file, text);
  const value = parseJson(file, text);
  const specs = [isRecord(value) && value.creditCurve !== undefined ? value.creditCurve : value].flat();
  const isSpec = (one: unknown): one is Record<string, unknown> =>
    isRecord(one) && (one.type === "cds" || one.type === "hazard");
  return specs.length > 0 && specs.every(isSpec) ? specs : undefined;
}

function jsonCredit(file: string, text: string): TableCredit {
  const specs = specsIn(file, text);
  if (!specs)
    throw new KindError(file, 'expected a credit curve: a JSON object of type "cds" or "hazard", or a list of them');
  const curves = specs.map((spec) => ({ key: [String(spec.name ?? "")], curve: spec as unknown as CreditCurveSpec }));
  const named = atLine(file, undefined, () => withNames(curves));
  const find = creditCurveFinder(named);
  const twin = named.length > 1 && named.find((one) => one.name === "" || find(one.name) !== one);
  if (twin)
    throw new FileError(file, `each of several curves needs a name of its own, and one has ${quoted(twin.name)}`);
  return { curves: named, description: "JSON" };
}

function fromOre(file: string, day: OreDay, { notes }: Account): TableCredit {
  const { curves, sources } = atLine(file, undefined, () => oreCredit(file, day));
  if (curves.length === 0)
    throw new KindError(file, `it has no CDS/CREDIT_SPREAD or HAZARD_RATE quotes for ${day.date}`);
  const used = new Set(sources);
  notes.push(...repeatedNotes(file, { ...day, repeated: day.repeated.filter((quote) => used.has(quote)) }, used));
  return { curves, date: day.date, description: `${used.size} ORE quotes, decimals` };
}

/** What is to be said of some curves, whatever their file: which cannot be read, and which have no recovery. */
export function creditNotes(file: string, curves: readonly NamedCreditCurve[]): string[] {
  const namesOf = (some: readonly NamedCreditCurve[]): string =>
    listed(
      some.slice(0, 7).map(({ name }) => quoted(name)),
      6,
    );
  const [failed, usual] = [
    curves.filter(({ failure }) => failure),
    curves.filter(({ curve }) => curve && curve.recovery === undefined),
  ];
  const whose = usual.length + failed.length === curves.length ? "" : ` for ${namesOf(usual)}`;
  return [
    ...(failed.length > 0 && curves.length > 1 ? [`${file}: no credit curve can be read for ${namesOf(failed)}`] : []),
    ...(usual.length > 0 ? [`${file}: it gives no recovery${whose}, so ${100 * USUAL_RECOVERY}% is taken`] : []),
  ];
}

/** The credit curves of a file that has been opened. */
export function creditCurvesOf(
  file: string,
  { table, json }: Content,
  options: CreditOptions,
  account: Account,
): CreditReading {
  const ore = table ? oreQuotes(table) : [];
  const headed = table && ore.length === 0 ? headedTable(table) : undefined;
  if (table && ore.length === 0 && !headed) throw new KindError(file, NOT_A_CREDIT_CURVE);
  const { curves, date, description } = headed
    ? tableCredit(headed, options, account)
    : table
      ? fromOre(file, oreDay(file, ore, options.date), account)
      : jsonCredit(file, json);
  const count = curves.length === 1 ? "a credit curve" : `${curves.length} credit curves`;
  const summary = `${file}: read ${count} from ${description}${date ? `, for ${date}` : ""}`;
  const notes = [...account.notes, ...creditNotes(file, curves), summary];
  return { curves, date, isMarket: ore.length > 0, notes, columns: account.columns };
}

/**
 * Reads one day's credit curves: a table of terms against par spreads or hazard rates, an ORE file, or JSON. A name whose
 * own figures are at fault has a `failure` in place of its `curve`.
 * @throws FileError when the whole file cannot be used.
 * @example price({ valuationDate, curve, creditCurve: (await readCreditCurves(file)).curves[0].curve, instrument })
 */
export async function readCreditCurves(file: DataFile, options: CreditOptions = {}): Promise<CreditReading> {
  const notes: string[] = [];
  return creditCurvesOf(file.name, await readContent(file, options, notes), options, { notes });
}

/** Whether an opened file means credit curves, and not a curve of interest rates. In an ORE file with swap rates only a `name` can. */
export function meansCredit(file: string, { table, json }: Content, options: CreditOptions, name?: string): boolean {
  if (!table)
    return /"(cds|hazard)"/.test(json) && !/"(curve|instrument)"/.test(json) && specsIn(file, json) !== undefined;
  const ore = oreQuotes(table);
  if (ore.length === 0) {
    try {
      const headed = headedTable(table);
      return headed !== undefined && (speaksOfCredit(headed) || /=\s*(spread|hazard)\b/i.test(options.columns ?? ""));
    } catch (error) {
      // The reader that is chosen says what is wrong.
      if (error instanceof FileError) return false;
      throw error;
    }
  }
  const entity = name?.toUpperCase().split("/")[0];
  const own = ore.filter(({ key }) => /^(CDS|HAZARD_RATE)$/.test(key[0]));
  if (own.some(({ key }) => key[2] === entity)) return true;
  // A mistyped name that cannot be that of a curve of rates is answered with the nearest entities.
  const hasRates = ore.some(({ key }) => key[0] === "IR_SWAP");
  return own.length > 0 && (!hasRates || /^[^A-Z]|[:_]/.test(entity ?? "A"));
}

/** Whether a file, or the curve of that `name` in it, is for `readCreditCurves` and not for `readCurve`. */
export async function holdsCreditCurves(file: DataFile, options: CreditOptions = {}, name?: string): Promise<boolean> {
  return meansCredit(file.name, await readContent(file, options, []), options, name);
}
