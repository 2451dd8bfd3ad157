// What a model must say of its states, for an option to be valued on a grid of them.
import type { Cashflow, Discounting } from "../../claims/cashflow-option.js";
import { type Address, allocate, BYTES, heap } from "./kernel.js";

/** The states of a stage. Lines cross the exercise boundary, and each has the same nodes, with the coordinate z. */
export interface StateGrid {
  readonly nodes: number;
  readonly first: number;
  /** The distance between nodes; 0 if `places` lists them. */
  readonly step: number;
  readonly places?: ArrayLike<number>;
  /** The coordinate y of each line. There is one line, or an even number. */
  readonly lines: readonly number[];
  /** The state that prices the bonds is x = z − shear·y. */
  readonly shear: number;
}

/** In the grid's unit of account, a payment that is worth 1 today is worth exp(level + across·x + along·y). */
export type Exponent = readonly [level: number, across: number, along: number];

/** The exponent of a payment at each maturity, on one stage. Maturities mostly come in rising order. */
export type Bonds = (maturity: number) => Exponent;

/** The grids of one level of refinement, and a model's steps between them. */
export interface GridScheme {
  /** Today's has one node. */
  readonly grids: readonly StateGrid[];
  /**
   * Writes the value of waiting on the stage before to `earlier`, from a stage's values in `later`. With `forward` it is
   * the transpose, and writes the later masses from the earlier ones. Either way it may overwrite what it reads.
   */
  step(stage: number, earlier: Address, later: Address, forward: boolean): void;
}

export function sizeOf({ nodes, lines }: StateGrid): number {
  return nodes * lines.length;
}

/** The grid as the kernel reads it. */
export function storedGrid({ first, step, shear, lines, places }: StateGrid): Address {
  const address = allocate(4 + lines.length + (places?.length ?? 0));
  const [memory, at] = [heap(), address / BYTES];
  memory[at] = first;
  memory[at + 1] = step;
  memory[at + 2] = shear;
  for (let l = 0; l < lines.length; l++) memory[at + 4 + l] = lines[l];
  if (places) memory.set(places, at + 4 + lines.length);
  return address;
}

/** Cash flows as the kernel reads them. Without a curve their values are left out. */
export function storedBonds(bonds: Bonds, cashflows: readonly Cashflow[], curve?: Discounting): Address {
  const address = allocate(4 * cashflows.length);
  for (let m = 0, at = address / BYTES; m < cashflows.length; m++, at += 4) {
    const { time, amount } = cashflows[m];
    const value = curve ? amount * curve.discount(time) : 0;
    const exponent = bonds(time);
    const memory = heap();
    memory[at] = value;
    memory[at + 1] = exponent[0];
    memory[at + 2] = exponent[1];
    memory[at + 3] = exponent[2];
  }
  return address;
}

/** The most bonds that the kernel takes at once. */
const BATCH: number = 16;

/** Room for the kernel to price bonds on a grid, or to choose among values on it. */
export function workspaceFor({ nodes, lines: { length } }: StateGrid): Address {
  return allocate(length > 1 ? Math.max((BATCH + 1) * (nodes + length), nodes * length) : nodes);
}

/** A place where one line passes from one candidate to another: 0 is waiting, and the stage's rights follow. */
export interface Crossing {
  readonly line: number;
  /** Counted in nodes from the first. */
  readonly position: number;
  readonly left: number;
  readonly right: number;
  /** How fast the right candidate gains on the left one, and the mass there, each per node. */
  readonly slope: number;
  readonly density: number;
}

/** The kernel's record of the choices on one stage. */
export interface Choices {
  readonly address: Address;
  readonly count: number;
}

export const CROSSING_FIELDS: number = 7;

/** The crossings that the kernel has located, which leaves out those at the very ends of a line. */
export function crossingsOf({ address, count }: Choices): Crossing[] {
  const [memory, crossings] = [heap(), [] as Crossing[]];
  for (let k = 0, at = address / BYTES; k < count; k++, at += CROSSING_FIELDS)
    if (memory[at + 5] !== 0)
      crossings.push({
        line: memory[at],
        position: memory[at + 1] + 0.5 + memory[at + 2],
        left: memory[at + 3],
        right: memory[at + 4],
        slope: memory[at + 5],
        density: memory[at + 6],
      });
  return crossings;
}
