import type { VNode } from "preact";
import { Chart } from "../charts/chart.js";
import { curveDrawing } from "../charts/market.js";
import { Panel } from "../widgets/panel.js";
import type { InputOf } from "../worker/jobs.js";
import { useJob } from "../worker/use-job.js";

export function CurvePanel({ market, height }: { readonly market: InputOf<"curve">; readonly height?: number }): VNode {
  const job = useJob("curve", market);
  const caption =
    job.value && (job.value.defaultable || job.input?.creditCurve)
      ? "Of the issuer's zero bonds, with no recovery"
      : "The rates that discount each payment";
  return (
    <Panel title="Yield curve" caption={caption} job={job}>
      {job.value && <Chart drawing={curveDrawing(job.value)} of={[job.value]} height={height} />}
    </Panel>
  );
}
