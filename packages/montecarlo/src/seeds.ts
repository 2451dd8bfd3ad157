/// <reference path="./alea.d.ts" />
import alea from "seedrandom/lib/alea.js";
import { kernel } from "./kernel.js";

const STATE_WORDS: number = 16;

/** The 32-bit words of the stream that `labels` name. Different labels give independent streams. */
export function wordStream(...labels: readonly (number | string)[]): () => number {
  return alea(labels.join("/")).int32;
}

/** Restarts the kernel's generator on the stream that `labels` name. */
export function seedKernel(...labels: readonly (number | string)[]): void {
  const word = wordStream(...labels);
  for (let index = 0; index < STATE_WORDS; index++) kernel().setStateWord(index, word());
}
