// What a user of Redis must be allowed to do. BullMQ tries a refused command again for ever, so all are checked at the start.
import type { Redis } from "ioredis";

/** The commands of the ledger and of BullMQ's scripts, each with as many arguments after its key as it needs. */
// biome-ignore format: a table
const KEYED: Readonly<Record<string, readonly string[]>> = {
  bzpopmin: ["0"], del: [], exists: [], expire: ["1"], get: [], hdel: ["a"], hexists: ["a"], hget: ["a"], hgetall: [],
  hincrby: ["a", "1"], hmget: ["a"], hmset: ["a", "1"], hset: ["a", "1"], hsetnx: ["a", "1"], incr: [], llen: [],
  lpush: ["a"], lrange: ["0", "0"], lrem: ["0", "a"], rpoplpush: ["tenor:rights"], rpush: ["a"], sadd: ["a"], scard: [],
  set: ["a"], smembers: [], srem: ["a"], ttl: [], type: [], unlink: [], xadd: ["*", "a", "1"], xtrim: ["MAXLEN", "1"],
  zadd: ["0", "a"], zcard: [], zpopmin: [], zrange: ["0", "0"], zrangebyscore: ["0", "0"],
};

/** Every command that a worker or a client may run. A database other than 0 also needs `select`. */
export const COMMANDS: readonly string[] = [...Object.keys(KEYED), "eval", "evalsha", "publish", "subscribe"].sort();

// Redis 6 cannot be asked, and refuses a command only when it is run.
const LACKING: string = `
local lacking = {}
for _, words in ipairs(redis.acl_check_cmd and cjson.decode(ARGV[1]) or {}) do
  if not redis.acl_check_cmd(unpack(words)) then table.insert(lacking, words[1]) end
end
return lacking`;

const REFUSAL: RegExp = /NOPERM|ACL failure|user executing the script can't/;

/** The right that an error of Redis says is lacking, as the words that follow "Redis at ADDRESS"; undefined for any other error. */
export function lackedRight({ message }: Error): string | undefined {
  if (!REFUSAL.test(message)) return undefined;
  const command = /'([\w|]+)' command/.exec(message)?.[1];
  if (command) return refusalOf([command]);
  if (/channel|can't publish/i.test(message))
    return "does not let this user use the channels tenor:*; give it &tenor:*";
  return /key/i.test(message)
    ? "does not let this user use the keys tenor:*; give it ~tenor:*"
    : "does not let this user run a command of the queue; give it +@all -@dangerous";
}

function refusalOf(commands: readonly string[]): string {
  return `does not let this user run ${commands.join(", ").toUpperCase()}; give it ${commands.map((command) => `+${command}`).join(" ")}`;
}

/** The commands that the user may not run, in the words of `lackedRight`. Redis itself refuses a lack of keys or channels. */
export async function lackedCommands(redis: Redis, channel: string): Promise<string | undefined> {
  const key = "tenor:rights";
  const calls = [
    ...Object.entries(KEYED).map(([command, rest]) => [command, key, ...rest]),
    ["evalsha", "0", "0"],
    ["subscribe", channel],
  ];
  await redis.publish(channel, "");
  const lacking = (await redis.eval(LACKING, 1, key, JSON.stringify(calls))) as string[];
  return lacking.length > 0 ? refusalOf(lacking) : undefined;
}
