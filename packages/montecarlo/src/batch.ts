import { bridgedSobol, type NormalSource } from "./bridge.js";
import { kernel, newRow, valuesOf, withRows } from "./kernel.js";
import { type Moments, mergeMoments, momentsOf } from "./moments.js";
import { PATHS_PER_BLOCK, type PathBlock, type Row } from "./path-block.js";
import { seedKernel, wordStream } from "./seeds.js";

/** Paths that need nothing from any other path, so that any thread or machine gets the same numbers for them. */
export interface Batch {
  /** Which scrambling of the Sobol points; always 0 for pseudo-random draws. */
  readonly replicate: number;
  readonly first: number;
  readonly count: number;
}

export interface Draws {
  readonly seed: number | string;
  readonly sobol: boolean;
  readonly antithetic: boolean;
}

/** Calls `visit` on each block of a batch, with the number of its paths that count. */
export function visitBlocks(
  drivers: readonly number[],
  draws: Draws,
  batch: Batch,
  visit: (block: PathBlock, count: number) => void,
): void {
  const { drawNormals, memory: _memory, setStateWord: _seed, stepSquareRoot: _step, ...arithmetic } = kernel();
  seedKernel(draws.seed, batch.replicate, batch.first);
  const sobol = draws.sobol ? bridgedSobol(drivers, wordStream(draws.seed, batch.replicate, "scramble")) : undefined;
  let source: NormalSource = (out) => drawNormals(out, draws.antithetic);
  const block: PathBlock = {
    ...arithmetic,
    row: newRow,
    values: valuesOf,
    normals: (out, driver = 0) => source(out, driver),
  };
  for (let done = 0; done < batch.count; done += PATHS_PER_BLOCK) {
    withRows(() => {
      if (sobol) source = sobol(batch.first + done);
      visit(block, Math.min(PATHS_PER_BLOCK, batch.count - done));
    });
  }
}

/** A copy of a row in which each path of the first half is averaged with its twin, if it has one. */
function samplesOf(row: Row, antithetic: boolean): Float64Array {
  const copy = newRow();
  kernel().affine(copy, 0, 1, row);
  const values = valuesOf(copy);
  const half = PATHS_PER_BLOCK / 2;
  if (antithetic) for (let i = 0; i < half; i++) values[i] = 0.5 * (values[i] + values[i + half]);
  return values;
}

/** The moments of the rows that `sample` returns, over one batch. */
export function batchMoments(
  drivers: readonly number[],
  draws: Draws,
  batch: Batch,
  sample: (block: PathBlock) => readonly Row[],
): Moments {
  let total: Moments | undefined;
  visitBlocks(drivers, draws, batch, (block, count) => {
    const columns = sample(block).map((row) => samplesOf(row, draws.antithetic));
    const moments = momentsOf(columns, draws.antithetic ? Math.ceil(count / 2) : count);
    total = total ? mergeMoments(total, moments) : moments;
  });
  return total as Moments;
}
