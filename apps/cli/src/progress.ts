import { showStatus } from "./terminal.js";

export interface Progress {
  /** `share` is undefined when the length of the input is not known. */
  update(rows: number, share: number | undefined): void;
  close(): void;
}

const BAR_WIDTH: number = 24;
const DRAW_MS: number = 250;
/** A job that is over by then shows no bar. */
const QUIET_MS: number = 500;

function clock(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole} s`;
  const minutes = Math.floor(whole / 60);
  return minutes < 60 ? `${minutes} min ${whole % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

function progressLine(rows: number, share: number | undefined, seconds: number): string {
  const count = `${rows.toLocaleString("en-US")} ${rows === 1 ? "row" : "rows"}`;
  if (!share) return `${count} in ${clock(seconds)}`;
  const done = Math.min(share, 1);
  const bar = "#".repeat(Math.floor(done * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
  return `[${bar}] ${Math.floor(100 * done)}%  ${count}  ${clock(seconds / done - seconds)} left`;
}

/** A bar on standard error, if that is a terminal. */
export function startProgress(): Progress {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return { update(): void {}, close(): void {} };
  const start = Date.now();
  let latest: Parameters<Progress["update"]> = [0, undefined];
  const timer = setInterval((): void => {
    if (Date.now() - start >= QUIET_MS) showStatus(progressLine(...latest, (Date.now() - start) / 1000));
  }, DRAW_MS).unref();
  return {
    update(rows: number, share: number | undefined): void {
      latest = [rows, share];
    },
    close(): void {
      clearInterval(timer);
      showStatus("");
    },
  };
}
