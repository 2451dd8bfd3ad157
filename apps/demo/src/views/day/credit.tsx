import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { Chart, INK, Legend } from "../../charts/chart.js";
import { creditSmileDrawing, spreadDrawing } from "../../charts/credit.js";
import { figureText, fixed } from "../../figures.js";
import { DownloadButton } from "../../widgets/download-button.js";
import { Messages, Panel, type Stat, Stats, Table } from "../../widgets/panel.js";
import { counted, termName } from "../../words.js";
import type { CreditInput, CreditName, SpreadFit, SpreadModel } from "../../worker/day/credit.js";
import type { Day } from "../../worker/day/day.js";
import { type Job, useJob } from "../../worker/use-job.js";
import { answerOf } from "./fit.js";

const TITLES: Readonly<Record<SpreadModel, string>> = {
  "spread-sv": "Spread with stochastic volatility",
  "lognormal-hazard": "Lognormal hazard rate",
};

function Pillars({ points }: Pick<CreditName, "points">): VNode {
  return (
    <Table headings={["Term", ">Spread (bp)", ">Hazard (%)", ">Survival (%)"]}>
      {points.map(({ time, term, parSpread, hazard, survival }) => (
        <tr key={time}>
          <th scope="row">{term ?? termName(time)}</th>
          <td class="figure">{parSpread === undefined ? "" : fixed(1e4 * parSpread, 1)}</td>
          <td class="figure">{fixed(100 * hazard, 3)}</td>
          <td class="figure" data-value={survival}>
            {fixed(100 * survival, 2)}
          </td>
        </tr>
      ))}
    </Table>
  );
}

function useSpreadFit(type: SpreadModel, input: CreditInput): Job<unknown, SpreadFit> {
  return useJob(
    "fitSpreads",
    useMemo(() => ({ ...input, type }), [input]),
  );
}

function SmilePanel({
  input,
  name: { smiles, quoted },
}: {
  readonly input: CreditInput;
  readonly name: CreditName;
}): VNode {
  const jobs = [useSpreadFit("spread-sv", input), useSpreadFit("lognormal-hazard", input)];
  const [fits, titles] = [jobs.map(answerOf), Object.values(TITLES)];
  const used = smiles.flatMap(({ market }) => market).length;
  const stats = jobs.map(({ busy, cancelled }, i): Stat => {
    const error = fits[i]?.rmsError;
    if (error === undefined) return { name: titles[i], text: busy ? "Fitting…" : cancelled ? "Stopped" : "No fit" };
    return { name: titles[i], text: figureText(100 * error, 2), unit: "points of RMS error" };
  });
  const caption =
    quoted > 0
      ? `Each model is fitted to ${used < quoted ? `${used} of the ` : "the "}${counted(quoted, "quote")}. Black's model would draw a level line.`
      : "This name has no quotes of options, so the models have made-up parameters.";
  // A model that fails or is stopped leaves the other's lines in place.
  const job = jobs.find(({ busy }) => busy) ?? jobs.find(({ value }) => value) ?? jobs[0];
  const remarks = jobs.flatMap(({ busy, failure }, i) =>
    (fits[i]?.warnings ?? (failure && !busy ? [failure.message] : [])).map((text) => `${titles[i]}: ${text}`),
  );
  return (
    <Panel title="Option smile" caption={caption} class="full fitting" job={job}>
      {quoted > 0 && (
        <div class="roomy">
          <Stats stats={stats} />
        </div>
      )}
      <div class="multiples">
        {smiles.map((smile, k) => (
          <div key={k}>
            <h3>
              Expiry {smile.expiry}, on the {smile.maturity} swap
            </h3>
            <Chart
              drawing={creditSmileDrawing(
                smile,
                fits.map((fit) => fit?.lines[k] ?? []),
              )}
              of={[smile, ...fits]}
            />
          </div>
        ))}
      </div>
      <Legend
        entries={[
          ...(quoted > 0 ? [["Market", INK.second] as const] : []),
          [titles[0], INK.first],
          [titles[1], INK.third],
          ["Forward spread", INK.muted],
        ]}
      />
      <Messages kind="warning" texts={remarks} />
    </Panel>
  );
}

/** The first name that has options quoted, or else the first that has a curve. */
function usualName({ curves, options }: Day["credit"]): string {
  const quoted = options[0]?.creditName?.toLowerCase();
  const found = curves.find(({ key }) => key[0]?.toLowerCase() === quoted);
  return (found ?? curves.find(({ curve }) => curve) ?? curves[0]).name;
}

export function CreditView({ day: { credit } }: { readonly day: Day }): VNode {
  const names = credit.curves.map(({ name }) => name);
  const [wanted, setWanted] = useState<string>();
  const name = names.find((one) => one === wanted) ?? usualName(credit);
  const input = useMemo(() => ({ credit, name }), [credit, name]);
  const job = useJob("creditName", input);
  const found = answerOf(job);
  const tools = (
    <>
      {names.length > 1 && (
        <label class="sentence">
          Name
          <select value={name} onChange={({ currentTarget }) => setWanted(currentTarget.value)}>
            {names.map((one) => (
              <option key={one} value={one}>
                {one}
              </option>
            ))}
          </select>
        </label>
      )}
      <DownloadButton label="Curve" file="credit-curve.csv" text={found?.csv} />
    </>
  );
  return (
    <div class="panels">
      <Panel
        title="Default swap curve"
        caption={
          found &&
          `The hazard rates that reprice each quote, with a recovery of ${Number((100 * found.recovery).toFixed(2))}%`
        }
        class="full"
        job={job}
        tools={tools}
      >
        {found && (
          <>
            <div class="multiples">
              <Chart drawing={spreadDrawing(found)} of={[found]} height={220} />
              <Pillars points={found.points} />
            </div>
            <Messages kind="warning" texts={found.warnings} />
          </>
        )}
      </Panel>
      {found && <SmilePanel input={input} name={found} />}
    </div>
  );
}
