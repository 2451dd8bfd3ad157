import { expose } from "comlink";
import { JOBS, type JobName } from "./jobs.js";
import type { Failure, Outcome, Progress, Report } from "./outcome.js";

/** Work that is over sooner reports nothing. */
const REPORT_INTERVAL: number = 150;

function failureOf(error: unknown): Failure {
  const { message = String(error), code, path } = error as Partial<Failure>;
  return { message, code, path };
}

async function run(
  name: JobName,
  input: unknown,
  onProgress?: (progress: Progress<unknown>) => void,
): Promise<Outcome> {
  let reportedAt = performance.now();
  const report: Report<unknown> = (progress, isUrgent) => {
    if (!isUrgent && performance.now() - reportedAt < REPORT_INTERVAL) return;
    reportedAt = performance.now();
    onProgress?.(progress);
  };
  try {
    return { value: await (JOBS[name] as (input: unknown, report: Report<unknown>) => unknown)(input, report) };
  } catch (error) {
    return { failure: failureOf(error) };
  }
}

export interface WorkerApi {
  ready(): void;
  readonly run: typeof run;
}

expose({ ready(): void {}, run } satisfies WorkerApi);
