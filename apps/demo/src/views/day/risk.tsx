import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { boundaryDrawing, chanceDrawing } from "../../charts/boundary.js";
import { Chart } from "../../charts/chart.js";
import { gridHeight, vegaDrawing } from "../../charts/cube.js";
import { pillarDrawing } from "../../charts/market.js";
import { figureText } from "../../figures.js";
import { hasEarlyExercise } from "../../state/early-exercise.js";
import { Messages, Panel } from "../../widgets/panel.js";
import { tradeName } from "../../widgets/trade-table.js";
import { counted } from "../../words.js";
import type { BookInput, DayBook } from "../../worker/day/book.js";
import type { DayTrade } from "../../worker/day/day.js";
import { type Job, useJob } from "../../worker/use-job.js";
import { answerOf } from "./fit.js";

interface RiskProps {
  readonly atQuotes: Job<BookInput, DayBook>;
}

/** A longer list would be no help in choosing. */
const MOST_CHOICES: number = 500;

/** The risk of a Bermudan under USV takes seconds, so it is found only when it is asked for. */
export function PillarPanel({ atQuotes, onFit }: RiskProps & { readonly onFit?: BookInput }): VNode {
  const [isOnFit, setOnFit] = useState(false);
  const input = useMemo(() => (isOnFit && onFit ? { ...onFit, greeks: true } : undefined), [isOnFit, onFit]);
  const fitted = useJob("priceDay", input);
  const job = input ? fitted : atQuotes;
  const book = answerOf(job);
  const { dv01 = 0, dv01ByPillar = [], trades = 0 } = book?.totals ?? {};
  const tools = (
    <span class="joined">
      <button type="button" aria-pressed={!input} onClick={() => setOnFit(false)}>
        At the quotes
      </button>
      <button type="button" aria-pressed={Boolean(input)} disabled={!onFit} onClick={() => setOnFit(true)}>
        On the fit
      </button>
    </span>
  );
  const total = book ? `; ${figureText(dv01, 4)} in all, for ${counted(trades, "trade")}` : "";
  return (
    <Panel
      title="DV01 by pillar"
      caption={`The gain when one rate falls by 1 bp${total}`}
      job={job}
      tools={tools}
      isFollower={!input}
    >
      {book &&
        (dv01ByPillar.length > 0 ? (
          <Chart drawing={pillarDrawing(dv01ByPillar, "currency")} of={[book]} height={224} />
        ) : (
          <p class="muted">The book has no risk to any pillar.</p>
        ))}
    </Panel>
  );
}

export function VegaPanel({ atQuotes }: RiskProps): VNode {
  const vegas = answerOf(atQuotes)?.totals.vega01ByQuote;
  const drawing = useMemo(() => (vegas?.length ? vegaDrawing(vegas) : undefined), [vegas]);
  return (
    <Panel
      title="Vega by expiry and tenor"
      caption="The gain when one quote, with its smile, rises by 1 bp"
      job={atQuotes}
      isFollower
    >
      {drawing ? (
        <Chart drawing={drawing} of={[drawing]} height={gridHeight(drawing)} />
      ) : (
        vegas && <p class="muted">The book has no risk to any quoted volatility.</p>
      )}
    </Panel>
  );
}

interface BoundaryProps extends BookInput {
  readonly isFitting: boolean;
  /** Of the model. */
  readonly title: string;
}

export function BoundaryPanel({ rates, trades, model, isFitting, title }: BoundaryProps): VNode | null {
  const early = useMemo(() => trades.filter(({ request }) => hasEarlyExercise(request?.instrument)), [trades]);
  const [wanted, setWanted] = useState(0);
  const place = wanted < early.length ? wanted : 0;
  const trade: DayTrade | undefined = early[place];
  const input = useMemo(() => trade && { rates, trades: [trade], model }, [rates, trade, model]);
  const job = useJob("boundary", input, { held: isFitting });
  const lines = answerOf(job);
  if (!trade) return null;
  const tools = (
    <span class="sentence">
      <select aria-label="Trade" value={place} onChange={({ currentTarget }) => setWanted(Number(currentTarget.value))}>
        {early.slice(0, MOST_CHOICES).map((one, i) => (
          <option key={i} value={i}>
            {tradeName(one) || `Trade ${i + 1}`}
          </option>
        ))}
      </select>
    </span>
  );
  return (
    <Panel
      title="Exercise boundary"
      caption={`The swap rate at which exercising and waiting are worth the same. The model (${model && trade.isShown ? title : "one Gaussian factor"}) is scaled to match this trade's Europeans.`}
      class="full"
      job={job}
      tools={tools}
      isFollower={isFitting}
    >
      {lines && (
        <>
          <div class="multiples">
            <Chart drawing={boundaryDrawing(lines)} of={[lines]} height={220} />
            <Chart drawing={chanceDrawing(lines)} of={[lines]} height={220} />
          </div>
          <Messages
            kind="note"
            texts={early.length > MOST_CHOICES ? [`Only the first ${MOST_CHOICES} such trades are listed.`] : []}
          />
        </>
      )}
    </Panel>
  );
}
