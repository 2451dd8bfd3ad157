import { bytes, clear, plus, splat, VECTOR } from "./memory";
import { POINTS, REACH, weightsAt } from "./stencil";

const WEIGHTS: usize = memory.data(8 * POINTS, 16);
/** Where the row of each node of the stencil starts. */
const ROWS: usize = memory.data(8 * POINTS, 16);

export function resample(
  earlier: usize,
  earlierNodes: i32,
  later: usize,
  laterNodes: i32,
  lines: i32,
  ratio: f64,
  forward: bool,
): void {
  const width = bytes(lines);
  if (forward) clear(later, laterNodes * lines);
  for (let i = 0; i < earlierNodes; i++, earlier += width) {
    const position = ratio * <f64>i;
    const cell = Math.floor(position);
    weightsAt(WEIGHTS, position - cell - 0.5);
    let node = (<i32>cell + 1 + REACH * (laterNodes - 1)) % laterNodes;
    for (let j = 0; j < POINTS; j++, node = node + 1 === laterNodes ? 0 : node + 1)
      store<usize>(ROWS + bytes(j), later + <usize>node * width);
    for (let at: usize = 0; at < width; at += VECTOR) {
      if (forward) {
        const mass = v128.load(earlier + at);
        for (let j: usize = 0; j < bytes(POINTS); j += 8) {
          const to = load<usize>(j, ROWS) + at;
          v128.store(to, plus(v128.load(to), v128.load64_splat(j, WEIGHTS), mass));
        }
        continue;
      }
      let even = splat(0);
      let odd = even;
      for (let j: usize = 0; j < bytes(POINTS); j += 16) {
        even = plus(even, v128.load64_splat(j, WEIGHTS), v128.load(load<usize>(j, ROWS) + at));
        odd = plus(odd, v128.load64_splat(j + 8, WEIGHTS), v128.load(load<usize>(j + 8, ROWS) + at));
      }
      v128.store(earlier + at, f64x2.add(even, odd));
    }
  }
}
