import { type PricingRequest, type PricingResult, price } from "@x/pricers";
import { Bench } from "tinybench";
import { type Peer, timePeer } from "./peers.js";

const WARMING_MILLISECONDS: number = 800;
/** How far a peer's price may lie from the right one, per unit of notional. It need not be as near as ours. */
const PEER_TOLERANCE: number = 1e-6;

function rounded(value: number, digits: number): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: digits });
}

export function duration(seconds: number): string {
  if (seconds >= 1) return `${rounded(seconds, 3)} s`;
  return seconds >= 1e-3 ? `${rounded(seconds * 1e3, 3)} ms` : `${rounded(seconds * 1e6, 3)} µs`;
}

/** Prints one line of the benchmark. */
export function reportFigure(name: string, figure: string, remark: string = ""): void {
  console.log(`  ${name.padEnd(46)}${figure.padStart(10)}   ${remark}`);
}

/** Prints our time as a ratio to a peer's. */
export function reportRatio(
  name: string,
  seconds: number,
  peer: string,
  theirSeconds: number,
  remark: string = "",
): void {
  const ratio = seconds / theirSeconds;
  const words = ratio < 1 ? `${rounded(1 / ratio, 2)}x faster than` : `${rounded(ratio, 2)}x the time of`;
  reportFigure(
    name,
    duration(seconds),
    `${words.padStart(20)} ${peer} (${duration(theirSeconds)})${remark && `; ${remark}`}`,
  );
}

function cpuMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The least CPU seconds of a warm call. `run` gets a scale a hair from 1, new on each call, so that no cache can answer. */
export function cpuSeconds(run: (scale: number) => unknown): number {
  let calls = 0;
  for (const end = cpuMilliseconds() + WARMING_MILLISECONDS; cpuMilliseconds() < end; )
    for (let batch = Math.ceil((calls + 1) / 8); batch > 0; batch--) run(1 + 1e-12 * ++calls);
  // Reading the CPU clock costs about a microsecond, so each sample is a round of calls.
  const round = Math.ceil(calls / 25);
  const bench = new Bench({
    now: cpuMilliseconds,
    time: 0,
    iterations: calls > 5 ? 12 : 3,
    warmup: false,
    throws: true,
  });
  const [task] = bench
    .add("job", () => {
      for (let i = 0; i < round; i++) run(1 + 1e-12 * ++calls);
    })
    .runSync();
  return (task.result as { latency: { min: number } }).latency.min / 1000 / round;
}

export interface PricingJob {
  readonly name: string;
  /** The request, with one of its volatilities multiplied by `scale`. */
  request(scale: number): PricingRequest;
  /** The right price: a fast wrong answer is no result. */
  readonly price: number;
  /** The peer's ways to do the same job, of which the fastest counts. Without any, its G2++ swaption gives the scale. */
  readonly peers?: readonly Peer[];
}

/** Five standard errors, and 0.2% for the bias of the steps. */
function simulatedTolerance(standardError: number, rightPrice: number): number {
  return 5 * standardError + rightPrice / 500;
}

function requireNear(who: string, found: number, rightPrice: number, tolerance: number): void {
  if (!(Math.abs(found - rightPrice) <= tolerance)) throw new Error(`${who}: got ${found}, not ${rightPrice}`);
}

/** The peer's time for the job. A simulation's is scaled to our standard error, since error² falls as 1/paths. */
function peerOnJob(job: PricingJob, ours: PricingResult, peer: Peer): { seconds: number; remark: string } {
  const { seconds, price: theirs, standardError } = timePeer(peer);
  const tolerance = standardError > 0 ? simulatedTolerance(standardError, job.price) : PEER_TOLERANCE;
  requireNear(`the peer's ${peer}`, theirs, job.price, tolerance);
  if (standardError === 0)
    return { seconds, remark: `its price is ${Math.abs(theirs - ours.price).toExponential(0)} from ours` };
  const remark = `both at a standard error of ${ours.error.toExponential(1)}; it reached ${standardError.toExponential(1)} in ${duration(seconds)}`;
  return { seconds: seconds * (standardError / ours.error) ** 2, remark };
}

/** Checks each job's price on both sides, and times the peer again beside each, since a machine's speed drifts. */
export function reportPricing(jobs: readonly PricingJob[]): void {
  for (const job of jobs) {
    const result = price(job.request(1));
    const tolerance =
      result.method === "monte-carlo"
        ? simulatedTolerance(result.error, job.price)
        : 2 * (job.request(1).method?.tolerance ?? 1e-8);
    requireNear(job.name, result.price, job.price, tolerance);
    const seconds = cpuSeconds((scale) => price(job.request(scale)));
    if (!job.peers) {
      reportScale(job.name, seconds);
      continue;
    }
    const [best] = job.peers.map((peer) => peerOnJob(job, result, peer)).sort((a, b) => a.seconds - b.seconds);
    reportRatio(
      job.name,
      seconds,
      job.peers[0] === "native-paths" ? "the C++ loop" : "QuantLib",
      best.seconds,
      best.remark,
    );
  }
}

/** Prints the time of a job that has no peer, in units of QuantLib's 5 into 5 G2++ swaption. */
export function reportScale(name: string, seconds: number): void {
  const ratio = seconds / timePeer("g2-5x5").seconds;
  reportFigure(name, duration(seconds), `${rounded(ratio, 2).padStart(7)}x the time of QuantLib's G2++ swaption`);
}
