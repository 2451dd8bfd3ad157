import type { PricingRequest } from "@x/pricers";
import type { BookFiles } from "../state/book-files.js";
import type { Session } from "../state/session.js";
import type { TimedResult } from "../worker/jobs.js";
import type { Job } from "../worker/use-job.js";

/** What every view is given. */
export interface ViewProps {
  readonly session: Session;
  readonly priced: Job<PricingRequest, TimedResult>;
  readonly files: BookFiles;
}
