import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import type { DayFiles } from "../../state/day-files.js";
import type { Session } from "../../state/session.js";
import { Drawer } from "../../widgets/drawer.js";
import { Messages, Panel } from "../../widgets/panel.js";
import { useModule } from "../../widgets/use-module.js";
import { counted } from "../../words.js";
import type { Day, PartName } from "../../worker/day/day.js";
import { DayFilesForm, PART_NAMES } from "./files.js";
import { MarketView } from "./market.js";

/** Says which of the parts that a view shows are made up. */
function originText({ sources }: Day, parts: readonly PartName[]): string | undefined {
  const shown = parts.filter((part) => sources[part]);
  const madeUp = shown.filter((part) => !sources[part]?.file);
  if (madeUp.length === 0) return undefined;
  if (madeUp.length === shown.length) return "The sample is made up, and is no market's.";
  return `Still from the made-up sample: ${madeUp.map((part) => PART_NAMES[part].toLowerCase()).join(", ")}.`;
}

function titleOf({ rates, credit }: Day, isCredit: boolean): string {
  const { valuationDate } = (isCredit ? credit.rates : rates).parts;
  return `${isCredit ? "Credit" : (rates.index ?? "Rates")}${valuationDate ? ` on ${valuationDate}` : ""}`;
}

function CreditView({ day }: { readonly day: Day }): VNode {
  const loaded = useModule(() => import("./credit.js"));
  if (typeof loaded === "object") return <loaded.CreditView day={day} />;
  return <p aria-busy={!loaded}>{loaded && "This view could not load; reload the page."}</p>;
}

/** The views of the market day. A file may be dropped anywhere on them. */
export function DayDesk({ session, files }: { readonly session: Session; readonly files: DayFiles }): VNode {
  const { day, job, names, add } = files;
  const isCredit = session.view === "credit";
  const title = titleOf(day, isCredit);
  useEffect(() => {
    document.title = `${title} · Tenor`;
  }, [title]);
  useEffect(() => {
    const take = ({ dataTransfer }: DragEvent): void => {
      if (dataTransfer?.files.length) add([...dataTransfer.files]);
    };
    addEventListener("drop", take);
    return () => removeEventListener("drop", take);
  }, []);
  const failures = day.reports.flatMap(({ failure }) => failure ?? []);
  const ownCredit = day.sources.creditCurves?.file ? (["curve"] as const) : [];
  const origin = originText(
    day,
    isCredit ? [...ownCredit, "creditCurves", "creditOptions"] : ["curve", "swaptions", "caps", "book"],
  );
  const isMixed = names.length > 0 && origin !== undefined;
  const isRead = !job.busy && !job.failure && !job.cancelled;
  const summary = (
    <strong class={failures.length > 0 ? "bad" : undefined}>
      {failures.length > 0 ? "Check the files" : names.length > 0 ? counted(names.length, "file") : "Made-up sample"}
    </strong>
  );
  return (
    <>
      <Drawer name="Files" summary={summary}>
        <DayFilesForm files={files} />
      </Drawer>
      <main id="results" tabIndex={-1}>
        <div class="heading">
          <h1>{title}</h1>
          <p>
            {isCredit
              ? "A default swap curve, and the smile of its options under each spread model. "
              : "A day's volatilities fitted, and a book priced on the fit, here in your browser. "}
            {!isMixed && origin}
          </p>
        </div>
        <Messages kind="failure" texts={[...(session.notice ? [session.notice] : []), ...(isRead ? failures : [])]} />
        <Messages kind="warning" texts={isMixed && isRead ? [origin] : []} />
        {!isRead && <Panel title="Reading the files" job={job} />}
        {isRead && (isCredit ? <CreditView day={day} /> : <MarketView day={day} session={session} />)}
      </main>
    </>
  );
}
