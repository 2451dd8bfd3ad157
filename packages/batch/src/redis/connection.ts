import { isIP } from "node:net";
import { Redis, type RedisOptions as Settings } from "ioredis";
import { BatchError } from "../pool.js";
import { expireQueueKeys } from "./expiry.js";
import type { RedisOptions } from "./options.js";
import { lackedCommands, lackedRight } from "./rights.js";

/** A subscriber can send no other command, so each side has two connections. */
export interface Link {
  readonly commands: Redis;
  readonly listener: Redis;
  readonly address: string;
  /** Channels are shared by all the databases of a Redis, so their names hold its number. */
  channel(name: string): string;
  /** Listens on a channel, also after a lost connection. */
  subscribe(channel: string): Promise<void>;
  /** Settles `refused` if the error is for lack of a right, which no waiting will mend. */
  check(error: Error): void;
  readonly refused: Promise<BatchError>;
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
    const host = parts.hostname.replace(/^\[|\]$/g, "");
    const settings: Settings = {
      host,
      port,
      db,
      username: decodeURIComponent(parts.username) || undefined,
      password: decodeURIComponent(parts.password) || password,
      // A proxy in front of a hosted server picks it by the name in the handshake, which Node sends only if told to.
      tls: parts.protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,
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
  if (/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(error.code ?? ""))
    return "has a certificate from an unknown authority; set NODE_EXTRA_CA_CERTS to the file of that authority's own";
  const right = lackedRight(error);
  if (right) return right;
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

/** What Redis answers while it starts, or while a script runs long. */
export const PASSING: RegExp = /^(LOADING|BUSY)/;

/** Settings of BullMQ that spare the user the right to INFO, which hosted servers often withhold. */
export const WITHOUT_INFO = { skipVersionCheck: true } as const;

/** What a user's rights lack, asked again while Redis is still loading its data. */
async function lackedRights(redis: Redis, channel: string): Promise<{ lacked?: string }> {
  for (;;)
    try {
      return { lacked: await lackedCommands(redis, channel) };
    } catch (error) {
      if (!PASSING.test((error as Error).message)) throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
}

async function warnOfEviction(redis: Redis, address: string, { onNote }: RedisOptions): Promise<void> {
  const policy = /^maxmemory_policy:(\S+)/m.exec(await redis.info("memory").catch(() => ""))?.[1] ?? "noeviction";
  if (policy !== "noeviction")
    onNote?.(`Redis at ${address} drops keys when it is full (${policy}); set its maxmemory-policy to noeviction`);
}

/** Connects, or fails at once. A connection that is lost later is tried again for ever, and its commands wait. */
export async function connect(options: RedisOptions): Promise<Link> {
  const { settings, address } = settingsOf(options);
  const open = (): Redis =>
    new Redis({
      ...settings,
      maxRetriesPerRequest: null,
      retryStrategy: () => RETRY_MS,
      disconnectTimeout: 0,
      enableReadyCheck: false,
      autoResubscribe: false,
    });
  const [commands, listener] = [open(), open()];
  expireQueueKeys(commands);
  const channel = (name: string): string => `tenor:${settings.db}:${name}`;
  let [trouble, isClosed]: [string | undefined, boolean] = [undefined, false];
  const close = (): void => {
    isClosed = true;
    commands.disconnect();
    listener.disconnect();
  };
  const failed = new Promise<never>((_, reject) => {
    for (const redis of [commands, listener]) redis.on("error", reject);
  });
  const ready = (redis: Redis): Promise<unknown> => new Promise((resolve) => redis.once("ready", resolve));
  try {
    const checked = Promise.all([ready(commands), ready(listener)]).then(() =>
      lackedRights(commands, channel("rights")),
    );
    const rights = await within(CONNECT_MS, Promise.race([failed, checked]));
    if (!rights) throw new Error(`no answer in ${CONNECT_MS / 1000} s`);
    if (rights.lacked) throw new BatchError(`Redis at ${address} ${rights.lacked}`);
    await within(CONNECT_MS, warnOfEviction(commands, address, options));
  } catch (error) {
    close();
    throw error instanceof BatchError ? error : new BatchError(`Redis at ${address} ${reasonOf(error as Error)}`);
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
  let refuse = (_: BatchError): void => {};
  const refused = new Promise<BatchError>((resolve) => {
    refuse = resolve;
  });
  const check = (error: Error): void => {
    const right = lackedRight(error);
    if (right) refuse(new BatchError(`Redis at ${address} ${right}`));
  };
  const channels = new Set<string>();
  listener.on("ready", (): void => {
    if (channels.size > 0) listener.subscribe(...channels).catch(check);
  });
  const subscribe = async (name: string): Promise<void> => {
    channels.add(name);
    await listener.subscribe(name);
  };
  return { commands, listener, address, channel, subscribe, check, refused, trouble: () => trouble, close };
}

/** An error of Redis as the end of a job or of a worker. */
export function refusalOf({ address }: Link, error: Error): BatchError {
  if (error instanceof BatchError) return error;
  return new BatchError(`Redis at ${address} ${lackedRight(error) ?? `refused the job: ${error.message}`}`);
}
