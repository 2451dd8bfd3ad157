import type { FittedQuote } from "@x/calibration";
import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { Chart, INK, Legend } from "../../charts/chart.js";
import { gridHeight, residualDrawing, type Slice, sliceDrawing, slicesOf } from "../../charts/cube.js";
import { durationText, figureText, QUOTE_UNITS, type Unit } from "../../figures.js";
import { distinct } from "../../lists.js";
import { DownloadButton } from "../../widgets/download-button.js";
import { Messages, Panel, Table } from "../../widgets/panel.js";
import { counted, nameOf, pathName, termName } from "../../words.js";
import type { DayFit, FitName } from "../../worker/day/fit.js";
import type { Job } from "../../worker/use-job.js";

export type FitJob = Job<unknown, DayFit>;

interface FitProps {
  readonly jobs: Readonly<Record<FitName, FitJob>>;
  readonly chosen: FitName;
}

export const FIT_TITLES: Readonly<Record<FitName, string>> = { gaussian: "One Gaussian factor", usv: "USV" };
const FIT_REMARKS: Readonly<Record<FitName, string>> = {
  gaussian: "Hull and White's model",
  usv: "Adds unspanned stochastic volatility",
};
const USUAL_TENOR: number = 10;

/** A job's value, unless that answers an earlier input. */
export function answerOf<Value>({ busy, value }: Job<unknown, Value>): Value | undefined {
  return busy ? undefined : value;
}

function otherThan(name: FitName): FitName {
  return name === "usv" ? "gaussian" : "usv";
}

function errorText(job: FitJob): VNode {
  const fit = answerOf(job);
  if (!fit) return <strong class="muted">{job.busy ? "Fitting…" : job.cancelled ? "Stopped" : "No fit"}</strong>;
  const { name, scale } = QUOTE_UNITS[fit.rmsMeasure];
  return (
    <strong data-value={fit.rmsError}>
      {figureText(scale * fit.rmsError, 3)}{" "}
      <small>
        {name.split(",")[0]} RMS error, in {durationText(fit.milliseconds)}
      </small>
    </strong>
  );
}

function FitSwitch({ jobs, chosen, choose }: FitProps & { choose(name: FitName): void }): VNode {
  return (
    <div class="fits">
      {(["gaussian", "usv"] as const).map((name) => (
        <button
          key={name}
          type="button"
          aria-pressed={name === chosen}
          aria-busy={jobs[name].busy}
          onClick={() => choose(name)}
        >
          <span>
            {FIT_TITLES[name]} <small>{FIT_REMARKS[name]}</small>
          </span>
          {errorText(jobs[name])}
        </button>
      ))}
    </div>
  );
}

function Parameters({ fit: { parameters, notes } }: { readonly fit: DayFit }): VNode {
  return (
    <details>
      <summary>Parameters, and what was left out</summary>
      <Table headings={["Field", ">Fitted", "Status"]}>
        {parameters.map(({ path, value, status }) => (
          <tr key={path}>
            <th scope="row">{pathName(path.replace("factors[0].", ""))}</th>
            <td class="figure">{figureText(value, 5)}</td>
            <td>{nameOf(status)}</td>
          </tr>
        ))}
      </Table>
      <Messages kind="note" texts={notes} />
    </details>
  );
}

function Slices({ slices, unit }: { readonly slices: readonly Slice[]; readonly unit: Unit }): VNode {
  return (
    <div class="slices">
      {slices.map((slice) => (
        <div key={slice.title}>
          <h3>{slice.title}</h3>
          <Chart drawing={sliceDrawing(slice, slices, unit)} of={[slice]} height={210} />
        </div>
      ))}
    </div>
  );
}

function smileTenors(quotes: readonly FittedQuote[]): number[] {
  return distinct(quotes.map(({ tenor, strikeOffset = 0 }) => (Math.abs(strikeOffset) > 1e-6 ? tenor : undefined)));
}

export function SmilesPanel(props: FitProps & { choose(name: FitName): void }): VNode {
  const { jobs, chosen } = props;
  const job = jobs[chosen];
  const [fit, other] = [answerOf(job), answerOf(jobs[otherThan(chosen)])];
  const [wanted, setTenor] = useState(USUAL_TENOR);
  // The quotes are shown as soon as either fit has placed them.
  const known = fit ?? other;
  const tenors = useMemo(() => smileTenors(known?.quotes ?? []), [known]);
  const [tenor] = tenors.toSorted((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted));
  const slices = useMemo(() => slicesOf(fit?.quotes, other?.quotes, tenor), [fit, other, tenor]);
  const tools = (
    <>
      {tenors.length > 1 && (
        <label class="sentence">
          Tenor
          <select value={tenor} onChange={({ currentTarget }) => setTenor(Number(currentTarget.value))}>
            {tenors.map((one) => (
              <option key={one} value={one}>
                {termName(one)}
              </option>
            ))}
          </select>
        </label>
      )}
      <DownloadButton label="Residuals" file="residuals.csv" text={fit?.csv} />
      <DownloadButton label="Model" file={`${chosen}.json`} text={fit && `${JSON.stringify(fit.model, null, 2)}\n`} />
    </>
  );
  const used = known?.quotes.filter(({ weight }) => weight > 0).length;
  return (
    <Panel
      title="Market beside model"
      caption={`${used ? `One model for all ${counted(used, "quote")}` : "One model for all the quotes"}, with a volatility that changes with time`}
      class="full fitting"
      job={job}
      tools={tools}
      lead={<FitSwitch {...props} />}
    >
      {known && (
        <>
          <Slices slices={slices} unit={QUOTE_UNITS[known.rmsMeasure]} />
          <Legend
            entries={[
              ["Market", INK.second],
              [FIT_TITLES[chosen], INK.first],
              [FIT_TITLES[otherThan(chosen)], INK.muted],
            ]}
          />
          <Messages kind="warning" texts={fit?.warnings ?? []} />
          {fit && <Parameters fit={fit} />}
        </>
      )}
    </Panel>
  );
}

export function ResidualPanel({ jobs, chosen }: FitProps): VNode {
  const [fit, other] = [answerOf(jobs[chosen]), answerOf(jobs[otherThan(chosen)])];
  const unit = QUOTE_UNITS[fit?.rmsMeasure ?? "normalVolatility"];
  const drawing = useMemo(() => fit && residualDrawing(fit.quotes, other?.quotes ?? [], unit), [fit, other]);
  return (
    <Panel
      title="Residuals"
      caption={`${FIT_TITLES[chosen]}: the root-mean-square error over the strikes (${unit.name})`}
      job={jobs[chosen]}
      isFollower
    >
      {drawing && <Chart drawing={drawing} of={[drawing]} height={gridHeight(drawing)} />}
    </Panel>
  );
}
