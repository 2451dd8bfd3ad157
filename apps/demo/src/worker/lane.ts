import { proxy } from "comlink";
import type { JobName } from "./jobs.js";
import type { Outcome, Progress } from "./outcome.js";
import type { Pool, Seat } from "./pool.js";

export interface Task {
  readonly name: JobName;
  readonly input: unknown;
  onProgress?(progress: Progress<unknown>): void;
  onOutcome(outcome: Outcome): void;
}

/** A task that is no longer wanted may run this long in all, since a new worker starts cold. */
const GRACE_MILLISECONDS: number = 300;

/**
 * Runs one task at a time, and of those that wait, only the newest. Answers therefore arrive in the order of their
 * tasks, and an old one can never follow a newer one.
 */
export class Lane {
  private readonly pool: Pool;
  private readonly spacing: number;
  private startedAt: number = Number.NEGATIVE_INFINITY;
  private next?: Task;
  private isWorking: boolean = false;
  private running?: { readonly since: number; isDropped: boolean; stop(): void };

  /** Its tasks start at least `spacing` milliseconds apart. */
  constructor(pool: Pool, spacing: number) {
    this.pool = pool;
    this.spacing = spacing;
  }

  submit(task: Task): void {
    this.next = task;
    this.stopSoon();
    if (!this.isWorking) void this.work();
  }

  /** Nothing more is heard of the tasks so far. */
  cancel(): void {
    this.next = undefined;
    if (this.running) this.running.isDropped = true;
    this.stopSoon();
  }

  private stopSoon(): void {
    const { running } = this;
    if (running) setTimeout(running.stop, running.since + GRACE_MILLISECONDS - performance.now());
  }

  private takeNext(): Task | undefined {
    const { next } = this;
    this.next = undefined;
    return next;
  }

  private async work(): Promise<void> {
    this.isWorking = true;
    while (this.next) {
      const wait = this.startedAt + this.spacing - performance.now();
      if (wait > 0) await new Promise((resolve) => setTimeout(resolve, wait));
      this.startedAt = performance.now();
      try {
        await this.runOn(await this.pool.take());
      } catch (error) {
        this.takeNext()?.onOutcome({ failure: { message: (error as Error).message } });
      }
    }
    this.isWorking = false;
  }

  private async runOn(seat: Seat): Promise<void> {
    const task = this.takeNext();
    if (!task) return this.pool.giveBack(seat);
    const running = { since: performance.now(), isDropped: false, stop(): void {} };
    const stopped = new Promise<undefined>((resolve) => {
      running.stop = (): void => resolve(undefined);
    });
    this.running = running;
    // Progress has a channel of its own, so it may trail the answer.
    const hear = (progress: Progress<unknown>): void => {
      if (this.running === running && !running.isDropped && !this.next) task.onProgress?.(progress);
    };
    let outcome: Outcome | undefined;
    try {
      outcome = await Promise.race([
        seat.remote.run(task.name, task.input, task.onProgress && proxy(hear)),
        stopped,
        seat.broken,
      ]);
      if (outcome) this.pool.giveBack(seat);
      else this.pool.discard(seat);
    } catch (error) {
      this.pool.discard(seat);
      outcome = { failure: { message: (error as Error).message } };
    }
    this.running = undefined;
    if (outcome && !running.isDropped) task.onOutcome(outcome);
  }
}
