import type { PricingRequest } from "@x/pricers";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Chart } from "../charts/chart.js";
import { heatMapDrawing, pathsDrawing, smileDrawing } from "../charts/market.js";
import type { Session } from "../state/session.js";
import { Panel } from "../widgets/panel.js";
import { useJob } from "../worker/use-job.js";
import { CurvePanel } from "./curve-panel.js";
import { useGreeks } from "./price.js";
import type { ViewProps } from "./props.js";
import { SETTLE_MILLISECONDS, SweepPanel } from "./sweep.js";

type Market = Pick<PricingRequest, "model" | "curve" | "projectionCurve" | "valuationDate">;

function SmilePanel({ request }: { readonly request: PricingRequest }): VNode {
  const job = useJob("smile", request, { delay: SETTLE_MILLISECONDS });
  const [chosen, setChosen] = useState<"normal" | "black">();
  const kind = chosen ?? (job.value?.onRate ? "normal" : "black");
  const tools = job.value && (
    <span class="joined">
      {(["normal", "black"] as const).map((one) => (
        <button key={one} type="button" aria-pressed={one === kind} onClick={() => setChosen(one)}>
          {one === "normal" ? "Normal" : "Black"}
        </button>
      ))}
    </span>
  );
  return (
    <Panel
      title="Volatility smile"
      caption="Implied by true prices, two standard deviations each side of the forward"
      job={job}
      tools={tools}
      otherwise={<p>Only a European option with one strike and some time value has a smile.</p>}
    >
      {job.value && <Chart drawing={smileDrawing(job.value, kind)} of={[job.value, kind]} />}
    </Panel>
  );
}

function HeatMapPanel({ market }: { readonly market: Market }): VNode {
  const job = useJob("swaptionGrid", market, { delay: SETTLE_MILLISECONDS });
  return (
    <Panel
      title="Swaption volatilities"
      caption="At the money, normal, in basis points"
      job={job}
      otherwise={<p>This model prices no swaptions.</p>}
    >
      {job.value && <Chart drawing={heatMapDrawing(job.value)} of={[job.value]} height={274} />}
    </Panel>
  );
}

function PathsPanel({ session: { request, seed = "1", adjust } }: { readonly session: Session }): VNode {
  const job = useJob("paths", { request, seed });
  const { times = [], states } = job.value ?? {};
  const tools = (
    <button type="button" onClick={() => adjust(() => ({ seed: String((Number(seed) || 1) + 1) }))}>
      Draw again
    </button>
  );
  return (
    <Panel
      title="Sample paths"
      caption="Risk-neutral, to the last expiry or payment. One scenario is picked out in each chart."
      class="full"
      job={job}
      tools={tools}
      otherwise={<p>There are no paths to draw: {job.failure?.message}.</p>}
    >
      {states && (
        <div class="multiples">
          {states.map((state) => (
            <Chart key={state.name} drawing={pathsDrawing(times, state)} of={[state]} />
          ))}
        </div>
      )}
    </Panel>
  );
}

export function ExploreView({ session, priced }: ViewProps): VNode {
  const { model, curve, projectionCurve, valuationDate, creditCurve } = session.request;
  const market = { model, curve, projectionCurve, valuationDate };
  const greeks = useGreeks(priced, session.y?.startsWith("greeks.") === true);
  return (
    <div class="panels">
      <CurvePanel market={{ ...market, creditCurve }} />
      <SmilePanel request={session.request} />
      <HeatMapPanel market={market} />
      <SweepPanel session={session} priced={priced} greeks={greeks} height={296} />
      <PathsPanel session={session} />
    </div>
  );
}
