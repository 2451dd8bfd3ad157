// `--credit-curve`.
import {
  type CreditReading,
  creditCurveFinder,
  FileError,
  type NamedCreditCurve,
  readCreditCurves,
} from "@x/market-data";
import { sawColumns } from "./columns.js";
import { loadOnce, splitPart } from "./files.js";
import type { CurveFlags } from "./options.js";
import { note } from "./terminal.js";

export interface CreditCurves {
  readonly curves: readonly NamedCreditCurve[];
  /** The name of the curve for trades that name none. */
  readonly usual?: string;
}

export interface LoadedCredit extends CreditCurves, Pick<CreditReading, "date"> {
  /** The file's path, if it may hold the discount curves too. */
  readonly market?: string;
}

/** Reads `FILE[#NAME]`, and says on standard error what it was read as. */
export async function loadCredit(argument: string, flags: CurveFlags): Promise<LoadedCredit> {
  const { path, part } = splitPart(argument);
  const file = await loadOnce(path);
  const { curves, date, isMarket, notes, columns } = await readCreditCurves(file, {
    ...flags,
    units: flags.creditUnits ?? flags.units,
  });
  note(...notes);
  sawColumns(columns);
  if (date && flags.date && date !== flags.date)
    note(`${file.name}: its quotes are of ${date}, and are used on ${flags.date}`);
  const picked = part === undefined ? undefined : creditCurveFinder(curves)(part);
  if (picked && !picked.curve)
    throw picked.failure?.startsWith(file.name)
      ? new Error(picked.failure)
      : new FileError(file.name, picked.failure as string);
  return { curves, usual: picked?.name, date, market: isMarket ? path : undefined };
}

/** The one curve that a command works on: that of `FILE#NAME`, or else of `name`, or else the only one. */
export function onlyCurve({ curves, usual }: CreditCurves, name?: string): NamedCreditCurve {
  const found = creditCurveFinder(curves)(usual ?? name);
  if (found.curve) return found;
  throw new Error(
    `${found.failure}${found.name === "" && curves.length > 1 ? "; pick one with --credit-curve FILE#NAME" : ""}`,
  );
}
