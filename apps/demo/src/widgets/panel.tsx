import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { AnyJob } from "../worker/use-job.js";

export interface PanelProps {
  readonly title: string;
  readonly caption?: string;
  /** The work whose progress, failure or cancellation the panel shows. */
  readonly job: AnyJob;
  readonly class?: string;
  readonly tools?: ComponentChildren;
  /** Shown above the content, whatever becomes of the work. */
  readonly lead?: ComponentChildren;
  /** Whether another panel shows the progress of the work. */
  readonly isFollower?: boolean;
  /** Shown in place of a failure that only says that the panel does not apply. */
  readonly otherwise?: ComponentChildren;
  readonly children?: ComponentChildren;
}

export function Messages({
  kind,
  texts,
}: {
  readonly kind: "failure" | "warning" | "note";
  readonly texts: readonly string[];
}): VNode | null {
  if (texts.length === 0) return null;
  return (
    <ul class={`messages ${kind}`} aria-live="polite">
      {[...new Set(texts)].map((text) => (
        <li key={text}>{text}</li>
      ))}
    </ul>
  );
}

/** Quicker work shows no sign of itself, so nothing flickers. */
const PATIENCE_MILLISECONDS: number = 300;

/** The wait starts afresh with each whole answer, so a panel that keeps up with a moving slider is not slow. */
function useIsSlow({ busy, value, progress }: AnyJob): boolean {
  const [isSlow, setSlow] = useState(false);
  useEffect(() => {
    if (progress) return setSlow(true);
    setSlow(false);
    if (!busy) return undefined;
    const timer = setTimeout(() => setSlow(true), PATIENCE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [busy, value, !progress]);
  return busy && isSlow;
}

function Working({ job: { progress, cancel }, title }: Pick<PanelProps, "job" | "title">): VNode {
  return (
    <div class="working">
      {progress?.text}
      {progress?.share === undefined ? (
        <progress aria-label={title} />
      ) : (
        <progress key="share" aria-label={title} value={progress.share} />
      )}
      <button type="button" onClick={cancel}>
        Cancel
      </button>
    </div>
  );
}

function contentOf({ job, otherwise, children }: PanelProps): ComponentChildren {
  if (job.cancelled)
    return (
      <div class="empty">
        <p>Cancelled.</p>
        <button type="button" onClick={job.restart}>
          Run again
        </button>
      </div>
    );
  if (job.failure?.code === "unsupported" && otherwise) return <div class="empty">{otherwise}</div>;
  if (job.failure) return <Messages kind="failure" texts={[job.failure.message]} />;
  return children || <div class="awaited" />;
}

export function Panel(props: PanelProps): VNode {
  const { title, caption, job, tools, lead, isFollower, otherwise } = props;
  const isIdle = job.failure?.code === "unsupported" && otherwise;
  const isSlow = useIsSlow(job);
  const classes = ["panel", props.class, isIdle && "idle", isSlow && !job.progress?.value && "stale"];
  return (
    <section class={classes.filter(Boolean).join(" ")} aria-label={title} aria-busy={job.busy}>
      <header>
        <h2>{title}</h2>
        {tools}
        {isSlow && !isFollower && <Working job={job} title={title} />}
      </header>
      {caption && !isIdle && <p class="caption">{caption}</p>}
      {lead}
      <div class="content">{contentOf(props)}</div>
    </section>
  );
}

export interface Stat {
  readonly name: string;
  readonly text: string;
  readonly unit?: string;
  readonly remark?: string;
}

export function Stats({ stats }: { readonly stats: readonly Stat[] }): VNode {
  return (
    <dl class="stats">
      {stats.map(({ name, text, unit, remark }) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>
            {text}
            {unit && <small> {unit}</small>}
            {remark && <span>{remark}</span>}
          </dd>
        </div>
      ))}
    </dl>
  );
}

interface TableProps {
  readonly headings: readonly string[];
  readonly class?: string;
  readonly children: ComponentChildren;
}

/** A table that scrolls sideways where it does not fit. A heading that starts with `>` is that of a column of figures. */
export function Table({ headings, class: kind, children }: TableProps): VNode {
  return (
    <div class="scroller">
      <table class={kind}>
        <thead>
          <tr>
            {headings.map((heading) => (
              <th key={heading} scope="col" class={heading.startsWith(">") ? "figure" : undefined}>
                {heading.replace(/^>/, "")}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}
