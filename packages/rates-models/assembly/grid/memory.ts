// Addresses count bytes. A vector holds two doubles.

export const DOUBLE: usize = 8;
export const VECTOR: usize = 16;

export function get(array: usize, index: i32): f64 {
  return load<f64>(array + ((<usize>index) << 3));
}

export function put(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((<usize>index) << 3), value);
}

export function add(array: usize, index: i32, value: f64): void {
  put(array, index, get(array, index) + value);
}

export function bytes(count: i32): usize {
  return (<usize>count) << 3;
}

export function clear(array: usize, count: i32): void {
  memory.fill(array, 0, bytes(count));
}

export function splat(x: f64): v128 {
  return f64x2.splat(x);
}

/** sum + x·y */
export function plus(sum: v128, x: v128, y: v128): v128 {
  return f64x2.add(sum, f64x2.mul(x, y));
}

/** sum − x·y */
export function minus(sum: v128, x: v128, y: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(x, y));
}

/** The first and the last index of an array at which it is not 0. The first is `count` if there is none. */
export function firstNonZero(array: usize, count: i32): i32 {
  let i = 0;
  while (i < count && get(array, i) === 0) i++;
  return i;
}

export function lastNonZero(array: usize, count: i32): i32 {
  let i = count - 1;
  while (i >= 0 && get(array, i) === 0) i--;
  return i;
}
