// A real band matrix that is its own mirror image, on the nodes −half to half with `reach` more at each end. Only the
// rows k ≥ 0 are stored. Each has 2·reach + 1 weights, centred on the node nearest to slope·k.

function centreOf(slope: f64, k: usize): usize {
  return <usize>(<i32>(slope * <f64>(<i32>k) + 0.5));
}

/** out = matrix·values. A row and its mirror image share one pass over the weights. */
export function bandMean(out: usize, values: usize, weights: usize, slope: f64, half: usize, reach: usize): void {
  const middle = 8 * (half + reach);
  for (let k: usize = 0, at = weights; k <= half; k++, at += 8) {
    const first = 8 * (half + centreOf(slope, k));
    let up = values + first;
    let down = values + 2 * middle - first - 8;
    let above = f64x2.splat(0);
    let below = above;
    for (const end = at + 16 * reach; at < end; at += 16, up += 16, down -= 16) {
      const pair = v128.load(at);
      above = f64x2.add(above, f64x2.mul(pair, v128.load(up)));
      below = f64x2.add(below, f64x2.mul(f64x2.shuffle(pair, pair, 1, 0), v128.load(down)));
    }
    const odd = f64x2.mul(v128.load64_splat(at), v128.load64_lane(down, v128.load64_zero(up), 1, 8));
    const sums = f64x2.add(odd, f64x2.add(f64x2.shuffle(above, below, 0, 2), f64x2.shuffle(above, below, 1, 3)));
    v128.store64_lane(out + middle + 8 * k, sums, 0);
    v128.store64_lane(out + middle - 8 * k, sums, 1);
  }
}

/**
 * out = transpose·masses. The two lanes gather the two halves, one of them mirrored, in `work`, which holds twice as many
 * numbers as `out`. Stores that overlapped by one lane would stall the loads after them.
 */
export function bandSpread(
  out: usize,
  masses: usize,
  weights: usize,
  slope: f64,
  half: usize,
  reach: usize,
  work: usize,
): void {
  const middle = 8 * (half + reach);
  memory.fill(work, 0, 4 * middle + 16);
  for (let k: usize = 0, at = weights; k <= half; k++, at += 8) {
    const pair = f64x2(load<f64>(masses + middle + 8 * k), k === 0 ? 0 : load<f64>(masses + middle - 8 * k));
    let to = work + 16 * (half + centreOf(slope, k));
    for (const end = at + 16 * reach; at < end; at += 16, to += 32) {
      v128.store(to, f64x2.add(v128.load(to), f64x2.mul(pair, v128.load64_splat(at))));
      v128.store(to, f64x2.add(v128.load(to, 16), f64x2.mul(pair, v128.load64_splat(at, 8))), 16);
    }
    v128.store(to, f64x2.add(v128.load(to), f64x2.mul(pair, v128.load64_splat(at))));
  }
  for (let i: usize = 0; i <= 2 * middle; i += 8)
    store<f64>(out + i, load<f64>(work + 2 * i) + load<f64>(work + 4 * middle - 2 * i, 8));
}
