// The credit curves of a file, and which of them a name means.
import type { CreditCurveSpec } from "@x/curves";
import { listed } from "../columns/roles.js";
import { remembering } from "../columns/statement.js";
import { CellError, quoted } from "../file.js";

/** One name's curve, or why it has none. A fault in one name's quotes leaves the others whole. */
export interface NamedCreditCurve {
  /** The entity alone, unless it has several curves. It is empty for the only curve of a file that names none. */
  readonly name: string;
  /** The entity, and then its seniority, currency and restructuring clause as far as the file gives them. */
  readonly key: readonly string[];
  readonly currency?: string;
  readonly curve?: CreditCurveSpec;
  readonly failure?: string;
}

export const MOST_NAMES: number = 20_000;
const LONGEST_NAME: number = 200;

/** Case, spaces and punctuation do not make another name. */
export function plainName(name: string): string {
  return (
    name
      .normalize("NFKC")
      .toLowerCase()
      .replace(/[\s_.,'’-]/g, "") || name
  );
}

/** Gives each curve the shortest name that is its own. */
export function withNames(curves: readonly Omit<NamedCreditCurve, "name">[]): NamedCreditCurve[] {
  if (curves.length > MOST_NAMES)
    throw new CellError(`it names over ${MOST_NAMES.toLocaleString("en-US")} curves, which is the limit; split it`);
  const counts = new Map<string, number>();
  for (const { key } of curves) counts.set(plainName(key[0]), (counts.get(plainName(key[0])) ?? 0) + 1);
  return curves.map((one) => {
    const whole = counts.get(plainName(one.key[0])) === 1 ? one.key[0] : one.key.filter(Boolean).join("/");
    const name = whole.slice(0, LONGEST_NAME);
    return { name, ...one, ...(one.curve && name && { curve: { ...one.curve, name } }) };
  });
}

function refused(name: string, failure: string): NamedCreditCurve {
  return { name, key: [name], failure };
}

function namesOf(curves: readonly NamedCreditCurve[]): string {
  return listed(
    curves.slice(0, 7).map(({ name }) => quoted(name)),
    6,
  );
}

/**
 * The function that finds a name among some curves. A name is an entity, with any of the further parts of its key after
 * slashes: `ACME`, or `ACME/XR14` where ACME has several. A lone curve without a name serves every name. A name that
 * finds no curve or several gets a `failure`, and so does no name among several curves.
 * @example creditCurveFinder((await readCreditCurves(file)).curves)("ACME").curve
 */
export function creditCurveFinder(curves: readonly NamedCreditCurve[]): (name?: string) => NamedCreditCurve {
  const byEntity = new Map<string, NamedCreditCurve[]>();
  const byName = new Map(curves.map((one) => [plainName(one.name), one]));
  for (const one of curves)
    if (!byEntity.get(plainName(one.key[0]))?.push(one)) byEntity.set(plainName(one.key[0]), [one]);
  const [first] = curves;
  const find = remembering((name): NamedCreditCurve => {
    if (!first) return refused(name, "the file holds no credit curves");
    if (curves.length === 1 && name === "") return first;
    if (curves.length === 1 && first.name === "")
      return { ...first, name, curve: first.curve && { ...first.curve, name } };
    const wanted = plainName(name);
    const [entity, ...parts] = wanted.split("/");
    const own = byEntity.get(wanted) ?? byEntity.get(entity) ?? [];
    const found = byEntity.has(wanted)
      ? own
      : own.filter(({ key }) => parts.every((part) => key.map(plainName).includes(part)));
    const one = byName.get(wanted) ?? (found.length === 1 ? found[0] : undefined);
    if (one) return one;
    if (name === "") return refused(name, `there are ${curves.length} credit curves, ${namesOf(curves)}`);
    if (found.length > 1)
      return refused(name, `the name ${quoted(name)} has several credit curves, ${namesOf(found)}; give one of these`);
    const near =
      own.length > 0 ? own : curves.filter((other) => other.name.slice(0, 3).toLowerCase() === wanted.slice(0, 3));
    const offered = near.length > 0 ? `the nearest are ${namesOf(near)}` : `the names are ${namesOf(curves)}`;
    return refused(name, `no credit curve has the name ${quoted(name)}; ${offered}`);
  });
  return (name = "") => find(name.slice(0, LONGEST_NAME));
}
