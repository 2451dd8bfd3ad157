import type { ComponentChildren, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { BookFiles, FileRole } from "../state/book-files.js";
import { nameOf } from "../words.js";

interface DropZoneProps {
  readonly kind: FileRole;
  readonly files: BookFiles;
  /** What it takes, shown while it is empty. */
  readonly takes: string;
  readonly busy?: boolean;
  readonly children?: ComponentChildren;
}

export function DropZone({ kind, files, takes, busy = false, children }: DropZoneProps): VNode {
  const [isOver, setOver] = useState(false);
  const picker = useRef<HTMLInputElement>(null);
  const open = files.open[kind]?.files;
  function take(list: FileList | null | undefined): void {
    setOver(false);
    if (list?.length) files.choose(kind, [...list]);
  }
  return (
    <section
      class={`drop${isOver ? " over" : ""}${open ? " filled" : ""}`}
      aria-label={`${nameOf(kind)} file`}
      aria-busy={busy}
      onDragOver={() => setOver(true)}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => take(event.dataTransfer?.files)}
    >
      <h2>{nameOf(kind)}</h2>
      {open ? <p class="name">{open.map(({ name }) => name).join(", ")}</p> : <p class="caption">{takes}</p>}
      {children}
      <div class="actions">
        <button type="button" onClick={() => picker.current?.click()}>
          Choose a file
        </button>
        <button type="button" class="link" onClick={() => files.choose(kind, open ? undefined : "example")}>
          {open ? "Close" : "Use the example"}
        </button>
      </div>
      <input
        ref={picker}
        type="file"
        hidden
        multiple={kind === "curve"}
        onChange={({ currentTarget }) => {
          take(currentTarget.files);
          currentTarget.value = "";
        }}
      />
    </section>
  );
}
