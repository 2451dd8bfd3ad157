// A program that uses every export of a release, typed by that release's declarations.
import ts from "typescript";

/**
 * What a program may count on in a result. Lists of names may grow, and so may the kinds of model, instrument and method,
 * which a `type` tells apart.
 */
const READABLE: string = `
type Readable<T> = T extends string ? string
  : T extends number ? number
  : T extends ArrayBufferView | Error ? T
  : T extends (...given: infer A) => infer R ? (...given: A) => Readable<R>
  : T extends Promise<infer V> ? Promise<Readable<V>>
  : T extends readonly string[] ? readonly string[]
  : T extends { type: string } ? { type: string }
  : T extends object ? { [K in keyof T]: Readable<T[K]> }
  : T;
type Usable<T> = T extends abstract new (...given: infer A) => infer I ? new (...given: A) => { [K in keyof I]: Readable<I[K]> }
  : Readable<T>;
`;

/** Each value must take what it took and give what it gave, and each type must still be there by its name. */
export function releasedProgram(released: string, current: string, names: readonly [string, ts.Symbol][]): string {
  const uses = names.map(([name, symbol]) => {
    if (symbol.flags & ts.SymbolFlags.Value) return `export const ${name}: Usable<typeof was.${name}> = is.${name};`;
    return `export type { ${name} } from "${current}";`;
  });
  return [`import type * as was from "${released}";`, `import * as is from "${current}";`, READABLE, ...uses].join(
    "\n",
  );
}
