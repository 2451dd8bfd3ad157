import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Session } from "../state/session.js";
import { download } from "../widgets/download.js";
import { DropZone } from "../widgets/drop-zone.js";
import { Messages, Panel } from "../widgets/panel.js";
import { counted } from "../words.js";
import { type AnyJob, useJob } from "../worker/use-job.js";
import { BookTable } from "./book-table.js";
import { CalibrationPanel } from "./calibration.js";
import type { ViewProps } from "./props.js";
import { ReadingOptions } from "./reading-options.js";
import { SETTLE_MILLISECONDS } from "./sweep.js";

function Reading({ job, notes = [] }: { readonly job: AnyJob; readonly notes?: readonly string[] }): VNode {
  if (job.busy) return <progress aria-label="Reading" />;
  return job.failure ? (
    <Messages kind="failure" texts={[job.failure.message]} />
  ) : (
    <Messages kind="note" texts={notes} />
  );
}

function marketText({ model, request: { curve, valuationDate } }: Session): string {
  const basis = curve && model.curve !== "unused" ? "on the curve in the form" : "with the model's own rates";
  return `${model.title}, ${basis}${typeof valuationDate === "string" ? `, as of ${valuationDate}` : ""}`;
}

export function BookView({ session, files }: ViewProps): VNode {
  const { request } = session;
  const { open, curve } = files;
  const [greeks, setGreeks] = useState(false);
  const setting = useMemo(() => {
    const { instrument: _instrument, id: _id, ...rest } = request;
    return rest;
  }, [request]);
  const book = useJob("priceBook", open.book && { ...open.book, setting: { ...setting, greeks } }, {
    delay: SETTLE_MILLISECONDS,
    held: curve.busy,
  });
  const quotes = useJob("readQuotes", open.quotes);
  const isCurveUsed = JSON.stringify(curve.value?.curve) === JSON.stringify(request.curve);
  const tools = (
    <>
      <label class="switch">
        <input type="checkbox" checked={greeks} onChange={() => setGreeks(!greeks)} /> Greeks
      </label>
      <button
        type="button"
        class="primary"
        disabled={book.busy || !book.value}
        onClick={() => download("prices.csv", "text/csv", book.value?.csv ?? "")}
      >
        Download CSV
      </button>
    </>
  );
  return (
    <div class="panels">
      <div class="full drops">
        <DropZone
          kind="curve"
          files={files}
          busy={curve.busy}
          takes="Drop yields from the US Treasury, the Fed, the ECB, the Bundesbank or ORE, or a plain table."
        >
          <Reading job={curve} notes={curve.value?.notes} />
          {curve.value && !isCurveUsed && (
            <button type="button" class="link" onClick={curve.restart}>
              Another curve is in use. Use this one
            </button>
          )}
        </DropZone>
        <DropZone kind="book" files={files} takes="Drop trades as CSV or Excel, one a row, or requests as JSON.">
          <Messages
            kind="note"
            texts={book.value ? [counted(book.value.rows.length, "row"), ...book.value.notes] : []}
          />
        </DropZone>
        <DropZone
          kind="quotes"
          files={files}
          busy={quotes.busy}
          takes="Drop a swaption volatility matrix, or a list of option prices or volatilities."
        >
          <Reading
            job={quotes}
            notes={quotes.value && [counted(quotes.value.quotes.length, "quote"), ...quotes.value.notes]}
          />
        </DropZone>
      </div>
      <ReadingOptions options={files.options} setOptions={files.setOptions} />
      {open.book && (
        <Panel title="Prices" caption={marketText(session)} class="full" job={book} tools={tools}>
          <Messages
            kind="warning"
            texts={curve.failure ? ["The curve file could not be read, so these prices do not use it."] : []}
          />
          {book.value && <BookTable rows={book.value.rows} />}
        </Panel>
      )}
      {quotes.value && (
        <CalibrationPanel key={request.model.type} session={session} setting={setting} quotes={quotes.value.quotes} />
      )}
      {!open.book && !open.quotes && (
        <div class="full empty welcome">
          <p>
            Price a book on today's curve under the chosen model, or fit the model to quotes. The files stay on this
            computer.
          </p>
          <button
            type="button"
            class="primary"
            onClick={() => {
              for (const role of ["curve", "book", "quotes"] as const) if (!open[role]) files.choose(role, "example");
            }}
          >
            Open the examples
          </button>
        </div>
      )}
    </div>
  );
}
