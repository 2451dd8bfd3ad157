// The entries of a result's details that are lists.
import type { DetailLists } from "@x/pricers";
import type { VNode } from "preact";
import { chanceDrawing } from "../charts/boundary.js";
import { Chart } from "../charts/chart.js";
import { fixed } from "../figures.js";
import { Panel, Table } from "../widgets/panel.js";
import { termName } from "../words.js";
import type { AnyJob } from "../worker/use-job.js";

interface ListsProps {
  readonly details: DetailLists;
  readonly job: AnyJob;
  /** A European's list is of another kind: one chance under each of several measures. */
  readonly isEuropean: boolean;
}

export function DetailPanels({ details, job, isEuropean }: ListsProps): VNode {
  const { exerciseProbabilities = [], callProbabilities, fit = [] } = details;
  const lines = (
    callProbabilities
      ? [
          { right: "put", points: exerciseProbabilities },
          { right: "call", points: callProbabilities },
        ]
      : [{ right: "exercise", points: exerciseProbabilities }]
  ).filter(({ points }) => points.length > 0);
  const drawing = chanceDrawing(lines);
  const byMeasure = {
    ...drawing,
    x: { ...drawing.x, label: "Maturity of the forward measure (years)" },
    legend: undefined,
  };
  return (
    <>
      {lines.length > 0 && (
        <Panel title="Chances of exercise" job={job}>
          <Chart drawing={isEuropean ? byMeasure : drawing} of={[details]} height={180} />
        </Panel>
      )}
      {fit.length > 0 && (
        <Panel title="Fit to the Europeans" caption="Normal volatilities, in basis points" job={job}>
          <Table headings={["Swaption", ">Strike (%)", ">Market", ">Model"]}>
            {fit.map(({ expiry, tenor, strike, market, fitted }) => (
              <tr key={expiry}>
                <th scope="row">{`${termName(expiry)} into ${termName(tenor)}`}</th>
                <td class="figure">{fixed(100 * strike, 3)}</td>
                <td class="figure">{fixed(1e4 * market, 2)}</td>
                <td class="figure">{fixed(1e4 * fitted, 2)}</td>
              </tr>
            ))}
          </Table>
        </Panel>
      )}
    </>
  );
}
