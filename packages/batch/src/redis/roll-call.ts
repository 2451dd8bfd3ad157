// Who is there to work. Workers answer a call, so one that is dead or frozen drops out, and none leaves a key.
import { randomUUID } from "node:crypto";
import { BatchError } from "../pool.js";
import type { Link } from "./connection.js";
import { type Presence, ROLL_CALL } from "./ledger.js";
import type { RedisPoolOptions } from "./options.js";

export interface Roll {
  /** The threads of the workers of our version. */
  width(): number;
  /** Settles when the first of them answers. */
  readonly attended: Promise<void>;
  /** Calls the roll again. It throws once it has waited too long for Redis or for a worker. */
  call(): void;
}

export const CALL_MS: number = 500;
const DEFAULT_WAIT: number = 15;
/** Time is counted in calls, so that a client that was itself held up does not blame the workers. */
const CALLS_TO_ANSWER: number = 4;

export async function openRoll(link: Link, { version, wait = DEFAULT_WAIT, onNote }: RedisPoolOptions): Promise<Roll> {
  const replies = link.channel(randomUUID());
  const workers = new Map<string, Presence & { readonly call: number }>();
  let [calls, lastAnswered, lastEchoed, hasBegun] = [0, 0, 0, false];
  const attended = new Promise<void>((resolve) => {
    link.listener.on("message", (channel: string, message: string): void => {
      if (channel !== replies) return;
      const presence: Presence = JSON.parse(message);
      workers.set(presence.id, { ...presence, call: calls });
      if (presence.version !== version) return;
      [lastAnswered, hasBegun] = [calls, true];
      resolve();
    });
  });
  await link.subscribe(replies);

  const present = (): Presence[] => [...workers.values()].filter(({ call }) => calls - call <= CALLS_TO_ANSWER);
  const check = (): void => {
    const silence = calls - lastAnswered;
    if (silence < CALLS_TO_ANSWER) return;
    const isOver = silence * CALL_MS >= 1000 * wait;
    const trouble = link.trouble() ?? (calls - lastEchoed >= CALLS_TO_ANSWER ? "does not answer" : undefined);
    const others = [...new Set(present().map((worker) => worker.version))].filter((other) => other !== version);
    const place = `Redis at ${link.address}`;
    if (trouble) {
      if (isOver) throw new BatchError(`gave up after ${wait} s: ${place} ${trouble}`);
    } else if (others.length > 0 && (isOver || !hasBegun))
      throw new BatchError(
        `the workers of ${place} are of version ${others.join(" and ")}, and this is ${version}; run the same version on every machine`,
      );
    else if (isOver)
      throw new BatchError(`no worker came to ${place} in ${wait} s; start one with \`tenor worker --redis URL\``);
    else if (silence === CALLS_TO_ANSWER) onNote?.(`no worker answers on ${place}; waiting up to ${wait} s for one`);
  };
  return {
    attended,
    width: () => present().reduce((sum, worker) => sum + (worker.version === version ? worker.width : 0), 0),
    call(): void {
      check();
      calls++;
      if (link.trouble()) return;
      link.commands.publish(link.channel(ROLL_CALL), replies).then((): void => {
        lastEchoed = calls;
      }, link.check);
    },
  };
}
