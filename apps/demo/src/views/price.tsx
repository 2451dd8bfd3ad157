import type { PricingRequest, PricingResult } from "@x/pricers";
import type { VNode } from "preact";
import { Chart } from "../charts/chart.js";
import { lossDrawing, pillarDrawing } from "../charts/market.js";
import {
  durationText,
  figureName,
  figuresOf,
  figureText,
  figureUnit,
  moneyUnit,
  priceText,
  scientific,
  sureDigits,
} from "../figures.js";
import { instrumentName, instrumentOf } from "../state/choices.js";
import { hasEarlyExercise } from "../state/early-exercise.js";
import { Messages, Panel, type Stat, Stats, Table } from "../widgets/panel.js";
import { nameOf, pathName } from "../words.js";
import type { TimedResult } from "../worker/jobs.js";
import { type Job, useJob } from "../worker/use-job.js";
import { DetailPanels } from "./exercise.js";
import type { ViewProps } from "./props.js";
import { SweepPanel } from "./sweep.js";

interface Shown<Result> {
  readonly request: PricingRequest;
  readonly result: Result;
}

/** The Greeks of the request that was last priced, so that the price never waits for them. */
export function useGreeks(priced: ViewProps["priced"], isWanted: boolean = true): Job<PricingRequest, PricingResult> {
  const greeks = useJob("greeks", isWanted && priced.value ? priced.input : undefined);
  return { ...greeks, busy: greeks.busy || (priced.busy && greeks.value !== undefined) };
}

function Quote({ request, result }: Shown<TimedResult>): VNode {
  const { price, error, method, lower, upper, milliseconds, warnings } = result;
  const [sure, unsure] = sureDigits(price, error);
  const details = [...figuresOf(result)].filter(([path]) => path.startsWith("details."));
  const isImplied = (path: string): number => Number(path.endsWith("Volatility"));
  const stats = details
    .sort(([a], [b]) => isImplied(b) - isImplied(a))
    .map(([path, value]): Stat => {
      const { name, scale } = figureUnit(path, request);
      return { name: figureName(path), text: figureText(scale * value, 5), unit: name };
    });
  if (lower !== undefined) stats.push({ name: "Lower bound", text: priceText(lower) });
  if (upper !== undefined) stats.push({ name: "Upper bound", text: priceText(upper) });
  return (
    <>
      <div class="quote">
        <div>
          <output id="price" data-value={price} title={String(price)}>
            {sure}
            <span class="unsure">{unsure}</span>
          </output>
          <p>
            <strong>± {scientific(error)}</strong> {method === "monte-carlo" ? "standard error" : "error"},{" "}
            {moneyUnit(request)}
          </p>
          <p>
            <span class="tag">{nameOf(method)}</span> {milliseconds < 0.2 ? "under 0.2 ms" : durationText(milliseconds)}
            {result.isFirstRun && ", on its first run"}
          </p>
        </div>
        {stats.length > 0 && <Stats stats={stats} />}
      </div>
      <Messages kind="warning" texts={warnings} />
    </>
  );
}

function GreekFigures({ request, result, known }: Shown<PricingResult> & { readonly known: readonly string[] }): VNode {
  const parameters = Object.entries(result.greeks?.parameters ?? {});
  const stats = [...figuresOf(result)]
    .filter(([path]) => /^greeks\.\w+$/.test(path))
    .map(
      ([path, value]): Stat => ({
        name: figureName(path),
        text: figureText(value, 5),
        remark: figureUnit(path, request).name,
      }),
    );
  return (
    <>
      <Stats stats={stats} />
      {parameters.length > 0 && (
        <Table headings={["Field of the model", ">∂ price / ∂ field"]}>
          {parameters.map(([path, value]) => (
            <tr key={path}>
              <th scope="row">{pathName(path)}</th>
              <td class={value < 0 ? "figure negative" : "figure"}>{figureText(value, 5)}</td>
            </tr>
          ))}
        </Table>
      )}
      <Messages kind="warning" texts={result.warnings.filter((warning) => !known.includes(warning))} />
    </>
  );
}

export function PriceView({ session, priced }: ViewProps): VNode {
  const { value, input } = priced;
  const greeks = useGreeks(priced);
  const pillars = greeks.value?.greeks?.dv01ByPillar;
  const instrument = instrumentOf(session.model, session.request.instrument);
  const tools = instrument && <span class="subject">{instrumentName(instrument)}</span>;
  return (
    <div class="panels price">
      <Panel title="Price" class="full" job={priced} tools={tools}>
        {value && input && <Quote request={input} result={value} />}
      </Panel>
      {value && (
        <>
          <div class="stack">
            <SweepPanel
              session={session}
              priced={priced}
              greeks={greeks}
              height={pillars || value.lossDistribution ? 260 : 380}
            />
            {value.lossDistribution && (
              <Panel title="Losses from default" job={priced}>
                <Chart drawing={lossDrawing(value)} of={[value]} height={200} />
              </Panel>
            )}
            {input && (
              <DetailPanels details={value.details} job={priced} isEuropean={!hasEarlyExercise(input.instrument)} />
            )}
            {pillars && greeks.input && (
              <Panel title="Rate risk by pillar" job={greeks}>
                <Chart drawing={pillarDrawing(pillars, moneyUnit(greeks.input))} of={[pillars]} height={180} />
              </Panel>
            )}
          </div>
          <Panel title="Greeks" job={greeks}>
            {greeks.value && greeks.input && (
              <GreekFigures request={greeks.input} result={greeks.value} known={value.warnings} />
            )}
          </Panel>
        </>
      )}
    </div>
  );
}
