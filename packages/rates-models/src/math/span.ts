/** A stretch of time, in years from today. A model's law over it may depend on where it lies, not just on its length. */
export interface Span {
  readonly from: number;
  readonly to: number;
}
