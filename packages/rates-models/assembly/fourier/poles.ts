import { splat } from "../../../montecarlo/assembly/vector";
import { add, loadIm, loadRe, mul, PAIR_BYTES, storePair, sub } from "./lanes";
import { rowBytes } from "./rows";

/**
 * Writes Σₘ residues[l][m]/(z − points[m]) to row l of `out`, for each of `sets` lists of `count` real residues.
 * `scratch` holds a pair of complex numbers for each point.
 */
export function poleSums(
  out: usize,
  z: usize,
  points: usize,
  residues: usize,
  count: i32,
  sets: i32,
  scratch: usize,
): void {
  const end = rowBytes();
  const listBytes: usize = 8 * <usize>count;
  for (let i: usize = 0; i < end; i += PAIR_BYTES) {
    const re = loadRe(z + i);
    const im = loadIm(z + i);
    const square = mul(im, im);
    for (let m: usize = 0; m < listBytes; m += 8) {
      const across = sub(re, v128.load64_splat(points + m));
      const inverse = f64x2.div(splat(1), add(mul(across, across), square));
      storePair(scratch + 4 * m, mul(across, inverse), inverse);
    }
    for (let l: usize = 0; l < <usize>sets; l++) {
      const list = residues + l * listBytes;
      let sumRe = splat(0);
      let sumIm = splat(0);
      for (let m: usize = 0; m < listBytes; m += 8) {
        const residue = v128.load64_splat(list + m);
        sumRe = add(sumRe, mul(residue, loadRe(scratch + 4 * m)));
        sumIm = sub(sumIm, mul(residue, loadIm(scratch + 4 * m)));
      }
      storePair(out + l * end + i, sumRe, mul(sumIm, im));
    }
  }
}
