// BullMQ gives its keys no time to live, so those of a client that is killed would stay for ever. Setting it in a second
// command would leave a moment in which that can still happen, so each of its scripts is made to set it as it ends.
import type { Redis } from "ioredis";
import { KEPT_SECONDS } from "./ledger.js";

/** A new task renews all of its queue's keys. Other scripts renew none, or an idle worker would keep them alive. */
function expiring(name: string, script: string): string {
  const isNewTask = name.startsWith("add");
  return `local result = (function()
${script}
end)()
for _, key in ipairs(KEYS) do
  if ${isNewTask ? "true" : 'redis.call("TTL", key) == -1'} then redis.call("EXPIRE", key, ${KEPT_SECONDS}) end
end
${isNewTask ? `redis.call("EXPIRE", string.match(KEYS[1], "^.*:") .. tostring(result), ${KEPT_SECONDS})` : ""}
return result`;
}

/** Makes every key that BullMQ writes through this connection expire. */
export function expireQueueKeys(redis: Redis): void {
  const define = redis.defineCommand.bind(redis);
  redis.defineCommand = (name, definition): void =>
    define(name, { ...definition, lua: expiring(name, definition.lua) });
}
