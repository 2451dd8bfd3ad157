import { Redis, type RedisOptions as Settings } from "ioredis";
import { BatchError } from "../pool.js";
import type { RedisOptions } from "./options.js";

/** A subscriber can send no other command, so each side has two connections. */
export interface Link {
  readonly commands: Redis;
  readonly listener: Redis;
  readonly address: string;
  /** Channels are shared by all the databases of a Redis, so their names hold its number. */
  channel(name: string): string;
  /** Why Redis is out of reach, or undefined while it is not. */
  trouble(): string | undefined;
  close(): void;
}

const CONNECT_MS: number = 5000;
const OPENING_MS: number = 2000;
const RETRY_MS: number = 250;

function settingsOf({ url, password }: RedisOptions): { settings: Settings; address: string } {
  try {
    const parts = new URL(url);
    const [port, db] = [Number(parts.port || 6379), Number(parts.pathname.slice(1))];
    if (!/^rediss?:$/.test(parts.protocol) || !parts.hostname || !Number.isInteger(db) || parts.search || parts.hash)
      throw new TypeError();
    const settings: Settings = {
      host: parts.hostname.replace(/^\[|\]$/g, ""),
      port,
      db,
      username: decodeURIComponent(parts.username) || undefined,
      password: decodeURIComponent(parts.password) || password,
      tls: parts.protocol === "rediss:" ? {} : undefined,
    };
    return { settings, address: `${parts.hostname}:${port}${db ? `/${db}` : ""}` };
  } catch {
    // The URL is not repeated, as any part of a malformed one may be the password.
    throw new BatchError(
      "the Redis URL must be redis://[user:password@]host[:port][/database], with any / ? # % of the password percent-encoded",
    );
  }
}

function reasonOf(error: NodeJS.ErrnoException): string {
  if (/WRONGPASS|invalid password/.test(error.message)) return "refused the user name or password";
  if (/NOAUTH/.test(error.message)) return "needs a password";
  if (error.code === "ECONNREFUSED") return "refused the connection; is redis-server running there?";
  if (error.code === "ENOTFOUND" || error.code === "EAI_AGAIN") return "cannot be found: no such host";
  // A server that does not know a command repeats its arguments, which may be the password.
  return `cannot be used: ${error.code ?? error.message.split(/, with args|\n/)[0]}`;
}

/** Settles as `promise` does, or with undefined after `ms`. */
export function within<Value>(ms: number, promise: Promise<Value>): Promise<Value | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, ms, undefined);
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** BullMQ throws where nobody can catch it if it is closed while it still opens, so that is waited for, within reason. */
export async function opened(...parts: readonly { waitUntilReady(): Promise<unknown> }[]): Promise<void> {
  await within(OPENING_MS, Promise.allSettled(parts.map((part) => part.waitUntilReady())));
}

/** Connects, or fails at once. A connection that is lost later is tried again for ever, and its commands wait. */
export async function connect(options: RedisOptions): Promise<Link> {
  const { settings, address } = settingsOf(options);
  const open = (): Redis =>
    new Redis({ ...settings, maxRetriesPerRequest: null, retryStrategy: () => RETRY_MS, disconnectTimeout: 0 });
  const [commands, listener] = [open(), open()];
  let [trouble, isClosed]: [string | undefined, boolean] = [undefined, false];
  const close = (): void => {
    isClosed = true;
    commands.disconnect();
    listener.disconnect();
  };
  const ready = (redis: Redis): Promise<unknown> =>
    new Promise((resolve, reject) => redis.on("error", reject).once("ready", resolve));
  try {
    if (!(await within(CONNECT_MS, Promise.all([ready(commands), ready(listener)]))))
      throw new Error(`no answer in ${CONNECT_MS / 1000} s`);
  } catch (error) {
    close();
    throw new BatchError(`Redis at ${address} ${reasonOf(error as Error)}`);
  }
  commands
    .on("close", (): void => {
      if (!trouble && !isClosed) options.onNote?.(`lost Redis at ${address}; trying again`);
      trouble ??= "closed the connection";
    })
    .on("error", (error: Error): void => {
      if (trouble) trouble = reasonOf(error);
    })
    .on("ready", (): void => {
      trouble = undefined;
      options.onNote?.(`Redis at ${address} is back`);
    });
  const channel = (name: string): string => `tenor:${settings.db}:${name}`;
  return { commands, listener, address, channel, trouble: () => trouble, close };
}
