import { type Remote, wrap } from "comlink";
import type { WorkerApi } from "./worker.js";

export interface Seat {
  readonly worker: Worker;
  readonly remote: Remote<WorkerApi>;
  /** Rejects if the worker cannot load, or dies. */
  readonly broken: Promise<never>;
}

function newSeat(): Seat {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  const broken = new Promise<never>((_resolve, reject) => {
    worker.onerror = (): void => reject(new Error("The pricing worker could not run; reload the page."));
  });
  return { worker, remote: wrap<WorkerApi>(worker), broken };
}

/** Lends out at most `size` workers at a time, and starts each only when it is needed. */
export class Pool {
  private readonly idle: Seat[] = [];
  private readonly waiting: (() => void)[] = [];
  private free: number;

  constructor(size: number) {
    this.free = size;
  }

  async take(): Promise<Seat> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    const known = this.idle.pop();
    if (known) return known;
    const seat = newSeat();
    try {
      await Promise.race([seat.remote.ready(), seat.broken]);
      return seat;
    } catch (error) {
      this.discard(seat);
      throw error;
    }
  }

  giveBack(seat: Seat): void {
    this.idle.push(seat);
    this.vacate();
  }

  /** Pricing is synchronous, so the only way to stop it is to end its worker. */
  discard(seat: Seat): void {
    seat.worker.terminate();
    this.vacate();
  }

  private vacate(): void {
    const next = this.waiting.shift();
    if (next) next();
    else this.free++;
  }
}
