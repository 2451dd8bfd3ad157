import type { Discounting } from "../../claims/cashflow-option.js";
import {
  type Bonds,
  type Choices,
  CROSSING_FIELDS,
  type GridScheme,
  type StateGrid,
  sizeOf,
  storedBonds,
  storedGrid,
  workspaceFor,
} from "./grid.js";
import { type Address, allocate, BYTES, heap, kernel, mark, release, roomFor, zeros } from "./kernel.js";
import type { Stage } from "./stages.js";

/** For each stage, where the kernel finds the bonds of what waiting carries, and then those of each right. */
export type StoredPayments = readonly (readonly Address[])[];

export function storedPayments(
  stages: readonly Stage[],
  bondsOn: (stage: Stage) => Bonds,
  curve: Discounting,
): StoredPayments {
  return stages.map((stage) => {
    const bonds = bondsOn(stage);
    const addresses = [storedBonds(bonds, stage.carried, curve)];
    for (const { cashflows } of stage.rights) addresses.push(storedBonds(bonds, cashflows, curve));
    return addresses;
  });
}

export interface BackwardPass {
  readonly scheme: GridScheme;
  readonly price: number;
  /** They stay in the kernel's memory until the caller frees it. */
  readonly choices: readonly Choices[];
}

/** Sees the candidates of a stage, `size` numbers apart, once the choices have been made among them. */
export type StageObserver = (
  stage: Stage,
  grid: StateGrid,
  candidates: Address,
  size: number,
  choices: Choices,
) => void;

/** A line has at most a crossing in each cell, and the kernel splits few of them. */
const SPLIT_CROSSINGS: number = 100;

export function largestOf(grids: readonly StateGrid[]): number {
  return grids.reduce((most, grid) => Math.max(most, sizeOf(grid)), 0);
}

/** The option's value today, from its last stage to its first. */
export function backwardPass(
  stages: readonly Stage[],
  payments: StoredPayments,
  scheme: GridScheme,
  observe?: StageObserver,
): BackwardPass {
  const { addBonds, choose } = kernel();
  const values = allocate(largestOf(scheme.grids));
  const choices = new Array<Choices>(stages.length);
  for (let k = stages.length - 1; k >= 0; k--) {
    const [{ rights, carried }, grid] = [stages[k], scheme.grids[k]];
    const [nodes, lines, size, count] = [grid.nodes, grid.lines.length, roomFor(sizeOf(grid)), rights.length + 1];
    const start = mark();
    const candidates = zeros(count * size);
    if (k + 1 < stages.length) scheme.step(k + 1, candidates, values, false);
    const [layout, work, signs] = [storedGrid(grid), workspaceFor(grid), allocate(count)];
    for (let c = 0; c < count; c++) {
      const { length } = c > 0 ? rights[c - 1].cashflows : carried;
      if (length > 0) addBonds(candidates + BYTES * c * size, payments[k][c], length, layout, nodes, lines, work);
      heap()[signs / BYTES + c] = c > 0 ? rights[c - 1].sign : 0;
    }
    const crossings = allocate(CROSSING_FIELDS * lines * (nodes + SPLIT_CROSSINGS));
    const found = choose(values, candidates, count, size, signs, nodes, lines, work, crossings);
    observe?.(stages[k], grid, candidates, size, { address: crossings, count: found });
    release(start);
    choices[k] = { address: allocate(CROSSING_FIELDS * found), count: found };
    heap().copyWithin(start / BYTES, crossings / BYTES, crossings / BYTES + CROSSING_FIELDS * found);
  }
  return { scheme, price: heap()[values / BYTES], choices };
}
