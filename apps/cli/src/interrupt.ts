// Ctrl-C and its kin. A signal is caught only while there is something to clear up; otherwise it ends the process at
// once, even in the middle of a long price.
import { showStatus } from "./terminal.js";

type Cleanup = () => unknown;

const SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"];
const cleanups: Set<Cleanup> = new Set();
let stopping: Promise<void> | undefined;

function release(): void {
  for (const signal of SIGNALS) process.off(signal, stop);
}

/** Ends by the same signal, so that a calling script stops too. A second signal does not wait. */
function stop(signal: NodeJS.Signals): void {
  release();
  showStatus("");
  stopping = Promise.allSettled([...cleanups].map(async (cleanup) => cleanup())).then(() => {
    process.kill(process.pid, signal);
    // The first process of a container does not die of a signal.
    process.exit(128 + { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 }[signal as "SIGINT"]);
  });
}

/** Runs `cleanup` if the process is interrupted before the returned function is called. */
export function onInterrupt(cleanup: Cleanup): () => void {
  if (cleanups.size === 0 && !stopping) for (const signal of SIGNALS) process.on(signal, stop);
  cleanups.add(cleanup);
  return (): void => {
    cleanups.delete(cleanup);
    if (cleanups.size === 0) release();
  };
}

/** Never settles once a signal has come, as the errors that clearing up causes are no news. */
export async function unlessInterrupted(): Promise<void> {
  await stopping;
}
