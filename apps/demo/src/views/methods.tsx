import type { PricingRequest } from "@x/pricers";
import type { VNode } from "preact";
import { boundsDrawing, convergenceDrawing, ordersDrawing, tradeOffDrawing } from "../charts/accuracy.js";
import { Chart } from "../charts/chart.js";
import { densityDrawing } from "../charts/market.js";
import { durationText, figureText, moneyUnit, scientific, sureDigits } from "../figures.js";
import { Panel, Table } from "../widgets/panel.js";
import { nameOf } from "../words.js";
import type { OutputOf } from "../worker/jobs.js";
import type { Attempt, StudyName } from "../worker/methods.js";
import { type Job, useJob } from "../worker/use-job.js";
import type { ViewProps } from "./props.js";

type Study = "edgeworthOrders" | "bounds" | "density" | "convergence";

const SETTLE_MILLISECONDS: number = 150;

function AttemptRow({ attempt }: { readonly attempt: Attempt }): VNode {
  const name = <th scope="row">{nameOf(attempt.asked)}</th>;
  if ("failure" in attempt)
    return (
      <tr>
        {name}
        <td class="figure muted">refused</td>
        <td colSpan={3} />
        <td class="remark">{attempt.failure.message}</td>
      </tr>
    );
  const { asked, method, price, distance, error, milliseconds, warnings } = attempt;
  const [sure, unsure] = sureDigits(price, error);
  const isTruth = asked === "auto";
  return (
    <tr class={isTruth ? "truth" : undefined}>
      {name}
      <td class="figure" data-value={price}>
        {sure}
        <span class="muted">{unsure}</span>
      </td>
      <td class="figure">{isTruth ? "" : scientific(distance)}</td>
      <td class="figure">{scientific(error)}</td>
      <td class="figure">{durationText(milliseconds)}</td>
      <td class="remark">{[...(isTruth ? [`The true price (${nameOf(method)}).`] : []), ...warnings].join(" ")}</td>
    </tr>
  );
}

export function MethodsView({ session, priced }: ViewProps): VNode {
  const { request } = session;
  const unit = moneyUnit(request);
  // The timings come first and alone, so that no other work takes their processor.
  const compared = useJob("compare", request, { delay: SETTLE_MILLISECONDS, held: priced.busy });
  // Cancelling the comparison also cancels the studies that wait for it.
  function useStudy<Name extends Study>(name: Name): Job<PricingRequest, OutputOf<Name>> {
    const job = useJob(name, compared.cancelled ? undefined : request, { held: compared.busy });
    return compared.cancelled ? { ...job, cancelled: true, restart: compared.restart } : job;
  }
  const orders = useStudy("edgeworthOrders");
  const bounds = useStudy("bounds");
  const density = useStudy("density");
  const convergence = useStudy("convergence");
  const examples = useJob("studyPresets", null, { urgent: true }).value;
  function otherwise(study: StudyName, text: string): VNode {
    const example = examples?.[study];
    return (
      <>
        <p>{text}</p>
        {example && (
          <button type="button" class="link" onClick={() => session.go({ request: example.request })}>
            See it for {example.name}
          </button>
        )}
      </>
    );
  }
  const bounding = [...new Set(bounds.value?.map(({ method }) => method))];
  return (
    <div class="panels">
      <Panel
        title="All methods"
        caption={`Prices ${unit}. Grey digits lie within the stated error.`}
        class="full"
        job={compared}
      >
        {compared.value && (
          <Table headings={["Method", ">Price", ">Less true price", ">Stated error", ">Time", "Remarks"]}>
            {compared.value.map((attempt) => (
              <AttemptRow key={attempt.asked} attempt={attempt} />
            ))}
          </Table>
        )}
      </Panel>
      <Panel title="Accuracy against time" caption="Lower is more accurate, and further left is faster" job={compared}>
        {compared.value && <Chart drawing={tradeOffDrawing(compared.value, unit)} of={[compared.value]} height={274} />}
      </Panel>
      <Panel
        title="Monte Carlo convergence"
        caption={`One seed and more and more paths, ${request.method?.controlVariates ? "with" : "without"} control variates`}
        job={convergence}
        otherwise={<p>This instrument is not simulated under this model.</p>}
      >
        {convergence.value && <Chart drawing={convergenceDrawing(convergence.value, unit)} of={[convergence.value]} />}
      </Panel>
      <Panel
        title="Edgeworth error by order"
        caption="The series is asymptotic, so a higher order is not always closer"
        job={orders}
        otherwise={otherwise("edgeworth", "There is no Edgeworth series for this model and instrument.")}
      >
        {orders.value && <Chart drawing={ordersDrawing(orders.value, unit)} of={[orders.value]} />}
      </Panel>
      <Panel
        title="Conditioning bounds"
        caption="The proven bounds around the true price, as the bond grows longer"
        class={bounding.length > 1 ? "full" : undefined}
        job={bounds}
        otherwise={otherwise("bounds", "Only bonds under a lognormal rate or hazard have such bounds.")}
      >
        {bounds.value && (
          <div class="multiples">
            {bounding.map((type) => (
              <Chart
                key={type}
                drawing={boundsDrawing(bounds.value?.filter(({ method }) => method === type) ?? [], unit)}
                of={[bounds.value]}
              />
            ))}
          </div>
        )}
      </Panel>
      <Panel
        title="Density of average variance"
        caption={
          density.value && `Risk-neutral, over the ${figureText(density.value.horizon, 3)}-year life of the trade`
        }
        job={density}
        otherwise={otherwise("density", "It needs a model with one Gaussian, CIR or 3/2 variance, and time to run.")}
      >
        {density.value && <Chart drawing={densityDrawing(density.value)} of={[density.value]} />}
      </Panel>
    </div>
  );
}
