import { useMemo, useState } from "preact/hooks";
import type { Day } from "../worker/day/day.js";
import type { FileOptions } from "../worker/files.js";
import { type AnyJob, useJob } from "../worker/use-job.js";

/** The files of the market day. They outlast a change of view. */
export interface DayFiles {
  readonly names: readonly string[];
  readonly options: FileOptions;
  readonly job: AnyJob;
  /** While the job is busy, it is the day before the change. */
  readonly day: Day;
  /** A file replaces an open one of the same name. */
  add(files: readonly File[]): void;
  /** With no name, closes them all. */
  close(name?: string): void;
  setOptions(options: FileOptions): void;
}

/** The repository's made-up examples, which vite.config.ts reads and builds in. */
declare const SAMPLE_DAY: Day;
const SAMPLE: Day = SAMPLE_DAY;

/** Options are typed a letter at a time. */
const TYPING_MILLISECONDS: number = 150;

export function useDayFiles(): DayFiles {
  const [files, setFiles] = useState<readonly File[]>([]);
  const [options, setOptions] = useState<FileOptions>({});
  // A `File` has no JSON, so the stamp tells one choice from the next.
  const input = useMemo(
    () => (files.length > 0 ? { files, options, sample: SAMPLE, stamp: performance.now() } : undefined),
    [files, options],
  );
  const job = useJob("readDay", input, { delay: TYPING_MILLISECONDS });
  return {
    names: files.map(({ name }) => name),
    options,
    job,
    day: job.value ?? SAMPLE,
    add: (added) =>
      setFiles((old) =>
        [...old, ...added].filter(({ name }, i, all) => all.findLastIndex((file) => file.name === name) === i),
      ),
    close(name): void {
      const rest = files.filter((file) => name !== undefined && file.name !== name);
      setFiles(rest);
      if (rest.length === 0) setOptions({});
    },
    setOptions,
  };
}
