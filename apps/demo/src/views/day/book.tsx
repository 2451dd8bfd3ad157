import type { ModelSpec } from "@x/pricers";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { scientific } from "../../figures.js";
import { DownloadButton } from "../../widgets/download-button.js";
import { Messages, Panel, type Stat, Stats } from "../../widgets/panel.js";
import { type Column, moneyWriter, TradeTable } from "../../widgets/trade-table.js";
import { counted } from "../../words.js";
import type { BookRow } from "../../worker/book-rows.js";
import type { DayBook } from "../../worker/day/book.js";
import type { Day } from "../../worker/day/day.js";
import type { FitName } from "../../worker/day/fit.js";
import { useJob } from "../../worker/use-job.js";
import { answerOf, FIT_TITLES } from "./fit.js";
import { BoundaryPanel, PillarPanel, VegaPanel } from "./risk.js";

interface BookProps {
  readonly day: Day;
  readonly chosen: FitName;
  /** Undefined until there is a fit. */
  readonly model?: ModelSpec;
  readonly isFitting: boolean;
}

interface PairedRow extends BookRow {
  readonly quoted: BookRow;
  readonly fitted?: BookRow;
}

/** A row is bad if it has neither price. If it lacks one, a warning says why. */
function paired(quoted: BookRow, fitted: BookRow | undefined): PairedRow {
  const lead = fitted && !fitted.failure ? fitted : quoted;
  const lacks = (row: BookRow | undefined, where: string): string[] =>
    row?.failure && !lead.failure ? [`Not priced ${where}: ${row.failure.message}`] : [];
  const warnings = [
    ...lacks(fitted, "on the fit"),
    ...lacks(quoted, "at the quotes"),
    ...(fitted?.warnings ?? []),
    ...(quoted.warnings ?? []),
  ];
  return { ...lead, quoted, fitted, warnings: [...new Set(warnings)] };
}

function Prices({ quoted, fitted }: { readonly quoted: DayBook; readonly fitted?: DayBook }): VNode {
  const rows = useMemo(() => quoted.rows.map((row, i) => paired(row, fitted?.rows[i])), [quoted, fitted]);
  const write = useMemo(() => moneyWriter(rows, 0), [rows]);
  const stat = (name: string, book: DayBook | undefined, field: "price" | "dv01" | "vega01", remark: string): Stat => {
    const [value, lacking] = [book?.totals[field], rows.length - (book?.totals.trades ?? rows.length)];
    return {
      name,
      text: value === undefined || lacking === rows.length ? "–" : write(value),
      remark: lacking > 0 ? `${remark}, without ${counted(lacking, "trade")}` : remark,
    };
  };
  const columns: Column<PairedRow>[] = [
    { heading: "On the fit", figureOf: (row) => row.fitted?.price, write },
    { heading: "Error", figureOf: (row) => row.fitted?.error, write: scientific },
    { heading: "At the quotes", figureOf: (row) => row.quoted.price, write },
    { heading: "DV01", figureOf: (row) => row.quoted.greeks?.dv01, write },
    { heading: "Vega", figureOf: (row) => row.quoted.greeks?.vega01, write },
  ];
  const elsewhere = `The fit, the totals and the charts leave out ${counted(quoted.elsewhere, "trade")} on other curves. Choose their index under Files.`;
  return (
    <>
      <Stats
        stats={[
          stat("Total on the fit", fitted, "price", "present value"),
          stat("Total at the quotes", quoted, "price", "present value"),
          stat("DV01", quoted, "dv01", "per 1 bp fall in rates"),
          stat("Vega", quoted, "vega01", "per 1 bp of volatility"),
        ]}
      />
      <Messages kind="warning" texts={quoted.elsewhere > 0 ? [elsewhere] : []} />
      <TradeTable rows={rows} columns={columns} />
    </>
  );
}

export function BookPanels({ day: { rates, trades }, chosen, model, isFitting }: BookProps): VNode {
  const atQuotes = useJob(
    "priceDay",
    useMemo(() => ({ rates, trades, greeks: true }), [rates, trades]),
  );
  const onFit = useMemo(() => model && { rates, trades, model }, [rates, trades, model]);
  const fitJob = useJob("priceDay", onFit);
  const [quoted, fitted] = [answerOf(atQuotes), answerOf(fitJob)];
  const tools = (
    <>
      <DownloadButton label="Prices on the fit" file="prices.csv" text={fitted?.csv} />
      <DownloadButton label="Risk at the quotes" file="risk.csv" text={quoted?.csv} />
    </>
  );
  return (
    <>
      <Panel
        title="The book"
        caption={`Priced on the fit (${FIT_TITLES[chosen]}), and at each option's own quote. DV01 and vega are those at the quotes.`}
        class="full fitting"
        job={quoted ? fitJob : atQuotes}
        tools={tools}
      >
        {quoted && <Prices quoted={quoted} fitted={fitted} />}
      </Panel>
      {(quoted || atQuotes.busy) && (
        <>
          <PillarPanel atQuotes={atQuotes} onFit={onFit} />
          <VegaPanel atQuotes={atQuotes} />
        </>
      )}
      <BoundaryPanel rates={rates} trades={trades} model={model} isFitting={isFitting} title={FIT_TITLES[chosen]} />
    </>
  );
}
