// The normals that moved the paths over one period, gathered into a few independent standard normals. Their law is the
// same under every model, so any function of them has a known mean.
import { type PathBlock, type Row, visitPaths } from "@x/montecarlo";
import type { BermudanDynamics, BermudanPaths } from "./dynamics.js";

/** A driver's draws in a period are summed in this many runs, for early and late ones do not move the same things. */
const RUNS: number = 3;
/** Later drivers are left out. The first ones move the curve most. */
const MOST_SHOCKS: number = 16;

/** Where one draw goes. */
interface Share {
  readonly shock: number;
  readonly weight: number;
}

export interface ShockPlan {
  /** How many shocks each date has, and the share of each of its draws in turn. */
  readonly counts: readonly number[];
  readonly shares: readonly (readonly Share[])[];
}

/** `drivers` has that of each draw. */
function sharesOf(drivers: readonly number[]): Share[] {
  const totals: number[] = [];
  const places = drivers.map((driver) => {
    totals[driver] = (totals[driver] ?? 0) + 1;
    return totals[driver] - 1;
  });
  const fits = totals.reduce((sum, total) => sum + Math.min(total, RUNS), 0) <= MOST_SHOCKS;
  const keys = drivers.map((driver, i) => RUNS * driver + (fits ? Math.floor((RUNS * places[i]) / totals[driver]) : 0));
  const sizes = new Map<number, number>();
  for (const key of keys) sizes.set(key, (sizes.get(key) ?? 0) + 1);
  const order = [...sizes.keys()];
  return keys.map((key) => ({ shock: order.indexOf(key), weight: (sizes.get(key) as number) ** -0.5 }));
}

/** Every block draws in the same order, so one shows it. */
export function shockPlanOf<Paths extends BermudanPaths>(dynamics: BermudanDynamics<Paths>, dates: number): ShockPlan {
  const shares: Share[][] = [];
  visitPaths({ paths: 1 }, (block) => {
    const paths = dynamics.start(block);
    for (let date = 0; date < dates; date++) {
      const drivers: number[] = [];
      const normals = (out: Row, driver: number = 0): void => {
        drivers.push(driver);
        block.normals(out, driver);
      };
      dynamics.advance({ ...block, normals }, paths, date);
      shares.push(sharesOf(drivers));
    }
  });
  const countOf = (list: readonly Share[]): number => list.reduce((most, { shock }) => Math.max(most, shock + 1), 0);
  return { counts: shares.map((list) => Math.min(countOf(list), MOST_SHOCKS)), shares };
}

export interface ShockRecorder {
  readonly rows: readonly Row[];
  /** The block to move the paths to a date with. Its draws are added to the rows. */
  blockFor(date: number): PathBlock;
}

export function shockRecorder(block: PathBlock, { counts, shares }: ShockPlan): ShockRecorder {
  const rows = Array.from({ length: Math.max(...counts) }, () => block.row());
  let [list, next] = [shares[0], 0];
  const recording: PathBlock = {
    ...block,
    normals(out: Row, driver?: number): void {
      block.normals(out, driver);
      const { shock, weight } = list[next++];
      if (shock < MOST_SHOCKS) block.addScaled(rows[shock], weight, out);
    },
  };
  return {
    rows,
    blockFor(date: number): PathBlock {
      [list, next] = [shares[date], 0];
      for (const row of rows) block.fill(row, 0);
      return recording;
    },
  };
}
