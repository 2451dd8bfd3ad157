import { type PricingRequest, price } from "@x/pricers";
import { Bench } from "tinybench";
import { type Peer, peerSeconds } from "./peers.js";

export function duration(seconds: number): string {
  if (seconds >= 1) return `${seconds.toPrecision(3)} s`;
  return seconds >= 1e-3
    ? `${Number((seconds * 1e3).toPrecision(3))} ms`
    : `${Number((seconds * 1e6).toPrecision(3))} µs`;
}

/** Prints one line of the benchmark. */
export function reportFigure(name: string, figure: string, remark: string = ""): void {
  console.log(`  ${name.padEnd(46)}${figure.padStart(10)}   ${remark}`);
}

/** Prints our time as a ratio to a peer's. */
export function reportRatio(name: string, seconds: number, peer: string, theirSeconds: number): void {
  const ratio = seconds / theirSeconds;
  const words = ratio < 1 ? `${(1 / ratio).toFixed(1)}x faster than` : `${ratio.toFixed(1)}x the time of`;
  reportFigure(name, duration(seconds), `${words.padStart(20)} ${peer} (${duration(theirSeconds)})`);
}

function cpuMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The median CPU seconds of a warm call. `run` gets a scale a hair from 1, new on each call, so that no cache can answer. */
export function cpuSeconds(run: (scale: number) => unknown): number {
  let calls = 0;
  for (const end = performance.now() + 400; performance.now() < end; ) run(1 + 1e-12 * ++calls);
  // Reading the CPU clock costs about a microsecond, so each sample is a round of calls.
  const round = Math.ceil(calls / 20);
  const bench = new Bench({
    now: cpuMilliseconds,
    time: 0,
    iterations: calls > 5 ? 15 : 3,
    warmup: false,
    throws: true,
  });
  const [task] = bench
    .add("job", () => {
      for (let i = 0; i < round; i++) run(1 + 1e-12 * ++calls);
    })
    .runSync();
  return (task.result as { latency: { p50: number } }).latency.p50 / 1000 / round;
}

export interface PricingJob {
  readonly name: string;
  /** The request, with one of its volatilities multiplied by `scale`. */
  request(scale: number): PricingRequest;
  /** The right price: a fast wrong answer is no result. */
  readonly price: number;
  /** A model that QuantLib lacks is set against its 5 into 5 G2++ swaption. */
  readonly peer: Peer;
}

export function reportPricing(jobs: readonly PricingJob[]): void {
  for (const job of jobs) {
    const result = price(job.request(1));
    const allowed =
      result.method === "monte-carlo"
        ? 5 * result.error + job.price / 500
        : 2 * (job.request(1).method?.tolerance ?? 1e-8);
    if (!(Math.abs(result.price - job.price) <= allowed))
      throw new Error(`${job.name}: got ${result.price}, not ${job.price}`);
    const peer = job.peer === "native-paths" ? "the C++ loop" : `QuantLib ${job.peer}`;
    reportRatio(
      job.name,
      cpuSeconds((scale) => price(job.request(scale))),
      peer,
      peerSeconds(job.peer),
    );
  }
}
