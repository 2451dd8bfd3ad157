import { bytes, get, plus, splat, VECTOR } from "./memory";

export function multiply(
  out: usize,
  a: usize,
  b: usize,
  rows: i32,
  inner: i32,
  columns: i32,
  rowStride: i32,
  innerStride: i32,
): void {
  const width = bytes(columns);
  const down = bytes(rowStride);
  const along = bytes(innerStride);
  const end = width * <usize>inner;
  let row = 0;
  for (; row + 4 <= rows; row += 4, a += 4 * down, out += 4 * width)
    for (let column: usize = 0; column < width; column += VECTOR) {
      const to = out + column;
      let s0 = v128.load(to);
      let s1 = v128.load(to + width);
      let s2 = v128.load(to + 2 * width);
      let s3 = v128.load(to + 3 * width);
      for (let p = a, q = b + column, last = q + end; q < last; p += along, q += width) {
        const x = v128.load(q);
        s0 = plus(s0, v128.load64_splat(p), x);
        s1 = plus(s1, v128.load64_splat(p + down), x);
        s2 = plus(s2, v128.load64_splat(p + 2 * down), x);
        s3 = plus(s3, v128.load64_splat(p + 3 * down), x);
      }
      v128.store(to, s0);
      v128.store(to + width, s1);
      v128.store(to + 2 * width, s2);
      v128.store(to + 3 * width, s3);
    }
  for (; row < rows; row++, a += down, out += width)
    for (let column: usize = 0; column < width; column += VECTOR) {
      let sum = v128.load(out + column);
      for (let p = a, q = b + column, last = q + end; q < last; p += along, q += width)
        sum = plus(sum, v128.load64_splat(p), v128.load(q));
      v128.store(out + column, sum);
    }
}

export function scale(out: usize, values: usize, nodes: i32, lines: i32, byNode: usize, byLine: usize): void {
  const width = bytes(lines);
  for (let i = 0; i < nodes; i++, out += width, values += width) {
    const factor = splat(get(byNode, i));
    for (let at: usize = 0; at < width; at += VECTOR)
      v128.store(out + at, f64x2.mul(f64x2.mul(factor, v128.load(byLine + at)), v128.load(values + at)));
  }
}
