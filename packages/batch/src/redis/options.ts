export interface RedisOptions {
  /** `redis://[user:password@]host[:port][/database]`, or `rediss://` for TLS. */
  readonly url: string;
  /** For a URL that holds none. */
  readonly password?: string;
  /** Names the code that prices. A client uses only the workers that give the same name. */
  readonly version: string;
  /** Hears of waits, lost connections and resumed work, one line at a time. */
  onNote?(line: string): void;
}

export interface RedisPoolOptions extends RedisOptions {
  /** The seconds to go on without Redis, or without a worker, before the job fails (15). */
  readonly wait?: number;
}

export interface RedisWorker {
  /** The Redis, without its password. */
  readonly address: string;
  /** Settles if Redis takes away a right that the worker needs. The worker has then left. */
  readonly refused: Promise<Error>;
  /** Finishes the tasks in hand, however long they take, and leaves. */
  close(): Promise<void>;
}
