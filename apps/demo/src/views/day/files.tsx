import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { DayFiles } from "../../state/day-files.js";
import { Messages } from "../../widgets/panel.js";
import { useModule } from "../../widgets/use-module.js";
import { capitalised } from "../../words.js";
import type { PartName } from "../../worker/day/day.js";

export const PART_NAMES: Readonly<Record<PartName, string>> = {
  curve: "Curve",
  swaptions: "Swaptions",
  caps: "Caps",
  book: "Book",
  creditCurves: "Credit curves",
  creditOptions: "Credit options",
};

/** The page as a whole takes the drop. */
function Target({ files: { names, add, close } }: { readonly files: DayFiles }): VNode {
  const [isOver, setOver] = useState(false);
  const picker = useRef<HTMLInputElement>(null);
  const chooser = useRef<HTMLButtonElement>(null);
  return (
    <section
      aria-label="Your files"
      onDragOver={() => setOver(true)}
      onDragLeave={() => setOver(false)}
      onDrop={() => setOver(false)}
    >
      <h2>Your files</h2>
      <div class={isOver ? "drop over" : "drop"}>
        <p>Drop ORE quotes, a table of swap rates, a cube of volatilities, default swap spreads or a book.</p>
        <p class="caption">CSV, Excel or JSON. They are read in this browser, and nothing leaves it.</p>
        <div class="actions">
          <button ref={chooser} type="button" class="primary" onClick={() => picker.current?.click()}>
            Choose files
          </button>
          {names.length > 0 && (
            <button
              type="button"
              class="link"
              onClick={() => {
                close();
                chooser.current?.focus();
              }}
            >
              Back to the sample
            </button>
          )}
        </div>
      </div>
      <input
        ref={picker}
        type="file"
        hidden
        multiple
        onChange={({ currentTarget }) => {
          add([...(currentTarget.files ?? [])]);
          currentTarget.value = "";
        }}
      />
    </section>
  );
}

export function DayFilesForm({ files }: { readonly files: DayFiles }): VNode {
  const { day, names, options, setOptions, close } = files;
  const form = useModule(() => import("../reading-options.js"), names.length > 0);
  return (
    <div class="inputs">
      <Target files={files} />
      <section aria-label="In use">
        <h2>In use</h2>
        <dl class="sources">
          <dt>Index</dt>
          <dd>
            {day.indices.length > 1 ? (
              <select
                aria-label="Index"
                value={files.job.busy ? (options.index ?? "") : (day.rates.index ?? "")}
                onChange={({ currentTarget: { value } }) => setOptions({ ...options, index: value || undefined })}
              >
                <option value="">As the files say</option>
                {day.indices.map((name) => (
                  <option key={name}>{name}</option>
                ))}
              </select>
            ) : (
              day.rates.index
            )}
          </dd>
          {Object.entries(PART_NAMES).flatMap(([part, name]) => {
            const source = day.sources[part as PartName];
            return [
              <dt key={part}>{name}</dt>,
              <dd key={`${part} source`}>
                {source?.size ?? "None"}
                {source && (
                  <span class={source.file ? "muted file" : "muted"}>
                    {source.file ? ` from ${source.file}` : ", made up"}
                  </span>
                )}
              </dd>,
            ];
          })}
        </dl>
      </section>
      {names.length > 0 && (
        <section aria-label="What was read">
          <h2>What was read</h2>
          {names.map((name) => {
            const { notes = [], failure } = day.reports.find((report) => report.name === name) ?? {};
            return (
              <div key={name} class="report">
                <strong>{name}</strong>
                <button type="button" class="link" aria-label={`Close ${name}`} onClick={() => close(name)}>
                  Close
                </button>
                <Messages kind="note" texts={notes.map(capitalised)} />
                {failure && <p class="fault">{failure}</p>}
              </div>
            );
          })}
          {typeof form === "object" && <form.ReadingOptions options={options} setOptions={setOptions} />}
        </section>
      )}
    </div>
  );
}
