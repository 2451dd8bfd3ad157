import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { heightOfRows } from "../../charts/cube.js";
import { distinct } from "../../lists.js";
import type { Session } from "../../state/session.js";
import type { Day } from "../../worker/day/day.js";
import type { FitName } from "../../worker/day/fit.js";
import { useJob } from "../../worker/use-job.js";
import { CurvePanel } from "../curve-panel.js";
import { BookPanels } from "./book.js";
import { answerOf, type FitJob, ResidualPanel, SmilesPanel } from "./fit.js";

const LEGEND_HEIGHT: number = 24;

function useFit(name: FitName, { rates: { parts } }: Day): FitJob {
  const input = useMemo(() => (parts.volatilities?.quotes.length ? { name, parts } : undefined), [parts]);
  return useJob("fitDay", input);
}

export function MarketView({ day, session }: { readonly day: Day; readonly session: Session }): VNode {
  const jobs = { gaussian: useFit("gaussian", day), usv: useFit("usv", day) };
  const chosen: FitName = session.fit === "gaussian" ? "gaussian" : "usv";
  const { valuationDate, curve, volatilities } = day.rates.parts;
  const hasQuotes = Boolean(volatilities?.quotes.length);
  const fit = answerOf(jobs[chosen]);
  // The curve stands beside the residuals, which have a row for each expiry.
  const rows = distinct((fit ?? answerOf(jobs.gaussian))?.quotes.map(({ expiry }) => expiry) ?? []).length;
  return (
    <div class="panels">
      {hasQuotes ? (
        <SmilesPanel jobs={jobs} chosen={chosen} choose={(name) => session.adjust(() => ({ fit: name }))} />
      ) : (
        <p class="full empty">
          There are no volatilities to fit. Drop a matrix or a cube of swaptions, or a table of caps.
        </p>
      )}
      {(fit || jobs[chosen].busy) && <ResidualPanel jobs={jobs} chosen={chosen} />}
      <CurvePanel market={{ valuationDate, curve }} height={heightOfRows(rows) - LEGEND_HEIGHT} />
      <BookPanels day={day} chosen={chosen} model={fit?.model} isFitting={jobs[chosen].busy} />
    </div>
  );
}
