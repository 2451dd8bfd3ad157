/**
 * A list of zeros that the engine stores as doubles from the start. Lists from `map` change their representation as
 * the code warms up, and each change throws away the compiled code that reads them.
 */
export function zeros(count: number): number[] {
  const list = new Array<number>(count);
  if (count > 0) list[0] = 0.5;
  for (let i = 0; i < count; i++) list[i] = 0;
  return list;
}

/** `values` times `factor`, stored as `zeros` stores its list. */
export function scaled(factor: number, values: ArrayLike<number>): number[] {
  const list = zeros(values.length);
  for (let i = 0; i < list.length; i++) list[i] = factor * values[i];
  return list;
}
