import seedrandom from "seedrandom";

/** Seeded draws of parameters. */
export interface Random {
  uniform(low: number, high: number): number;
  logUniform(low: number, high: number): number;
  pick<Item>(items: readonly Item[]): Item;
  /** `usual` seven times in eight, and otherwise one of the corners. */
  orCorner(usual: number, ...corners: readonly number[]): number;
}

export function randomFrom(seed: string): Random {
  const next = seedrandom(seed);
  const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(next() * items.length)];
  return {
    pick,
    uniform: (low, high) => low + (high - low) * next(),
    logUniform: (low, high) => low * (high / low) ** next(),
    orCorner: (usual, ...corners) => (next() < 0.875 ? usual : pick(corners)),
  };
}
