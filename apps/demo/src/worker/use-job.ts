import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { InputOf, JobName, OutputOf } from "./jobs.js";
import { Lane } from "./lane.js";
import type { Failure, Outcome, Progress } from "./outcome.js";
import { Pool } from "./pool.js";

/** While `busy`, the value and the failure may be those of an earlier input, or a part of the answer. */
export interface Job<Input, Value> {
  readonly value?: Value;
  /** What the value is the answer to. */
  readonly input?: Input;
  readonly failure?: Failure;
  readonly busy: boolean;
  readonly cancelled: boolean;
  readonly progress?: Progress<unknown>;
  cancel(): void;
  restart(): void;
}

export type AnyJob = Job<unknown, unknown>;

interface JobOptions {
  /** Runs on the worker that is kept for the price, and reports no progress. */
  readonly urgent?: boolean;
  /** Waits until the input has been still for so many milliseconds. */
  readonly delay?: number;
  /** Does not start while this is set. */
  readonly held?: boolean;
}

interface Heard extends Outcome {
  /** Of the input that was last heard of. */
  readonly key?: string;
  readonly input?: unknown;
  readonly progress?: Progress<unknown>;
  readonly cancelled?: boolean;
}

/** In milliseconds. While a slider moves, all but the price follow at this pace, and leave it the processor. */
const STUDY_SPACING: number = 120;
const PRICE_POOL: Pool = new Pool(1);
const STUDY_POOL: Pool = new Pool(Math.min(Math.max(navigator.hardwareConcurrency - 1, 2), 4));

/** Runs a job in a worker whenever the JSON of its input changes. With no input, there is no job. */
export function useJob<Name extends JobName>(
  name: Name,
  input: InputOf<Name> | undefined,
  { urgent = false, delay = 0, held = false }: JobOptions = {},
): Job<InputOf<Name>, OutputOf<Name>> {
  const [lane] = useState(() => (urgent ? new Lane(PRICE_POOL, 0) : new Lane(STUDY_POOL, STUDY_SPACING)));
  const [heard, setHeard] = useState<Heard>({});
  const [attempt, setAttempt] = useState(0);
  const key = useMemo(() => (input === undefined ? undefined : attempt + JSON.stringify(input)), [input, attempt]);
  const cancelled = heard.cancelled === true && heard.key === key;
  useLayoutEffect(() => {
    if (key === undefined) setHeard({});
    if (key === undefined || held || cancelled) return lane.cancel();
    const onProgress = (progress: Progress<unknown>): void =>
      setHeard((old) =>
        progress.value === undefined ? { ...old, progress } : { input, value: progress.value, progress },
      );
    const onOutcome = (outcome: Outcome): void => setHeard({ ...outcome, key, input });
    const submit = (): void => lane.submit({ name, input, onProgress: urgent ? undefined : onProgress, onOutcome });
    // An input may come back to one that was answered or cancelled, while another is on its way.
    setHeard((old) =>
      old.key === key || old.cancelled || old.progress ? { input: old.input, value: old.value } : old,
    );
    if (delay === 0) return submit();
    const timer = setTimeout(submit, delay);
    return () => clearTimeout(timer);
  }, [key, held, cancelled]);
  useLayoutEffect(() => () => lane.cancel(), []);
  const shown = key === undefined ? {} : heard;
  return {
    value: shown.value as OutputOf<Name> | undefined,
    input: shown.input as InputOf<Name> | undefined,
    failure: shown.failure,
    progress: shown.progress,
    busy: key !== undefined && heard.key !== key,
    cancelled,
    cancel: () => setHeard({ key, cancelled: true }),
    restart: () => setAttempt(attempt + 1),
  };
}
