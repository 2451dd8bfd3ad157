import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";

interface DrawerProps {
  readonly name: string;
  /** Shown on the handle. */
  readonly summary: ComponentChildren;
  readonly children: ComponentChildren;
}

/** The column beside the results. On a narrow screen it is a drawer at the foot. */
export function Drawer({ name, summary, children }: DrawerProps): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <aside class={isOpen ? "open" : undefined} aria-label={name}>
      <button type="button" class="handle" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        <span>{`${isOpen ? "Hide" : "Show"} ${name.toLowerCase()}`}</span>
        {summary}
      </button>
      {children}
    </aside>
  );
}
