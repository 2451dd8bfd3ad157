/** Quotes, a history or settings that no fit can be made from. The message is one line that names the cause. */
export class FittingError extends Error {
  override readonly name: string = "FittingError";
}

/** A list for a message: its first few items, and how many more there are. */
export function someOf(items: readonly string[], most: number = 5): string {
  return items.slice(0, most).join(", ") + (items.length > most ? ` and ${items.length - most} more` : "");
}
