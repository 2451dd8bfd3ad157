// What passes from a worker to the page.

export interface Failure {
  readonly message: string;
  /** Those of a `PricingError`. */
  readonly code?: string;
  readonly path?: string;
}

export interface Progress<Value> {
  /** From 0 to 1, if it is known. */
  readonly share?: number;
  readonly text?: string;
  /** The answer so far. */
  readonly value?: Value;
}

/** Reports that come close together are dropped, unless they are urgent. */
export type Report<Value> = (progress: Progress<Value>, isUrgent?: boolean) => void;

export interface Outcome {
  readonly value?: unknown;
  readonly failure?: Failure;
}
