/** A row of a book or a request of a JSON file: what it asks for, not yet validated, or why it cannot be read. */
export interface Trade {
  readonly id?: string | number;
  readonly line?: number;
  /** Whose default it bears on, in a book that has a column for that. */
  readonly name?: string;
  readonly request?: Record<string, unknown>;
  readonly failure?: { readonly code: string; readonly message: string; readonly path: string };
  readonly warnings?: readonly string[];
}

/** A trade that could not be read. */
export function unreadable(id: string | undefined, line: number, path: string, message: string): Trade {
  return { id, line, failure: { code: "unreadable", message, path } };
}
