import { bytes, minus, plus, splat, VECTOR } from "./memory";

export function shiftPolynomials(
  modes: usize,
  count: i32,
  terms: i32,
  shift: f64,
  shiftByMode: f64,
  damping: f64,
  forward: bool,
): void {
  const width = bytes(count);
  const re = splat(shift);
  for (let k = 0; k < count; k += 2, modes += VECTOR) {
    const mode = f64x2(<f64>k, <f64>(k + 1));
    const im = f64x2.mul(splat(shiftByMode), mode);
    // Horner's scheme, once for each coefficient. Its transpose takes the same steps in the opposite order.
    for (let round = 1; round < terms; round++)
      for (let i = 0, steps = forward ? round : terms - round; i < steps; i++) {
        const lower = modes + 2 * width * <usize>(forward ? terms - 1 - round + i : terms - 2 - i);
        const to = forward ? lower + 2 * width : lower;
        const from = forward ? lower : lower + 2 * width;
        const x = v128.load(from);
        const y = v128.load(from + width);
        v128.store(to, f64x2.add(v128.load(to), minus(f64x2.mul(x, re), y, im)));
        v128.store(to + width, f64x2.add(v128.load(to + width), plus(f64x2.mul(x, im), y, re)));
      }
    const kept = f64x2(Math.exp(-damping * <f64>k * <f64>k), Math.exp(-damping * <f64>(k + 1) * <f64>(k + 1)));
    for (let row = 0, at = modes; row < 2 * terms; row++, at += width) v128.store(at, f64x2.mul(kept, v128.load(at)));
  }
}
