import type { Outcome, Task } from "./task.js";

/** Where tasks run: this machine's threads, or the workers of a Redis. */
export interface Pool {
  run(task: Task): Promise<Outcome>;
  /** How many tasks can run at once just now. */
  width(): number;
  /** Ends the work. With `resumable`, a Redis keeps the finished chunks for the same job started again. */
  close(resumable?: boolean): Promise<void>;
}

/** A whole job cannot go on, as when Redis or its workers are out of reach. The message is one line, with no password. */
export class BatchError extends Error {
  override readonly name: string = "BatchError";
}
