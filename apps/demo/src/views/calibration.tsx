import type { Calibration } from "@x/calibration";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { fitDrawing } from "../charts/accuracy.js";
import { Chart } from "../charts/chart.js";
import { figureText, QUOTE_UNITS } from "../figures.js";
import type { Session } from "../state/session.js";
import { download } from "../widgets/download.js";
import { Messages, Panel, Stats, Table } from "../widgets/panel.js";
import { counted, nameOf, pathName } from "../words.js";
import type { Fitting } from "../worker/calibration.js";
import { useJob } from "../worker/use-job.js";

interface FitProps {
  readonly fit: Calibration;
  /** The fields that the next fit leaves as the form has them. */
  readonly fix: readonly string[];
  setFix(fix: readonly string[]): void;
}

function Fit({ fit, fix, setFix }: FitProps): VNode {
  const { converged, rmsError, rmsMeasure, parameters, quotes, warnings } = fit;
  const { name, scale } = QUOTE_UNITS[rmsMeasure];
  const stats = [
    { name: "Search", text: converged ? "Converged" : "Did not converge" },
    { name: "RMS error", text: figureText(scale * rmsError, 4), unit: name },
    { name: "Quotes used", text: String(quotes.filter(({ weight }) => weight > 0).length) },
  ];
  return (
    <>
      <div class="multiples">
        <div>
          <Stats stats={stats} />
          <Table headings={["Field", ">Start", ">Fitted", "Status", "Fix"]}>
            {parameters.map(({ path, start, value, status }) => (
              <tr key={path}>
                <th scope="row">{pathName(path)}</th>
                <td class="figure muted">{figureText(start, 4)}</td>
                <td class="figure">{figureText(value, 5)}</td>
                <td>{nameOf(status)}</td>
                <td>
                  <input
                    type="checkbox"
                    aria-label={`Fix ${pathName(path)}`}
                    title="The next fit leaves it as the form has it"
                    checked={fix.includes(path)}
                    onChange={() => setFix(fix.includes(path) ? fix.filter((other) => other !== path) : [...fix, path])}
                  />
                </td>
              </tr>
            ))}
          </Table>
        </div>
        {[...new Set(quotes.map(({ measure }) => measure))].map((measure) => (
          <Chart
            key={measure}
            drawing={fitDrawing(
              quotes.filter((quote) => quote.measure === measure),
              QUOTE_UNITS[measure],
            )}
            of={[fit]}
          />
        ))}
      </div>
      <Messages kind="warning" texts={warnings} />
    </>
  );
}

/** A fit can take a minute, so it starts when it is asked for, and not at each move of a slider. */
export function CalibrationPanel({ session, setting, quotes }: Fitting & { readonly session: Session }): VNode {
  const [asked, setAsked] = useState<Fitting>();
  const [fix, setFix] = useState<readonly string[]>([]);
  const job = useJob("calibrate", asked?.quotes === quotes ? asked : undefined);
  const fit = job.busy ? undefined : job.value;
  const marketOf = ({ model: _model, ...rest }: Fitting["setting"]): string => JSON.stringify(rest);
  const isOutdated = fit && asked && marketOf(asked.setting) !== marketOf(setting);
  function start(): void {
    // After a failure the boxes are out of sight, so they no longer count.
    const kept = fit ? fix : [];
    setFix(kept);
    setAsked({ setting, quotes, fix: kept });
    job.restart();
  }
  const tools = !job.busy && (
    <>
      {fit && (
        <>
          <button
            type="button"
            onClick={() => download("fit.json", "application/json", `${JSON.stringify(fit, null, 2)}\n`)}
          >
            Download the fit
          </button>
          <button
            type="button"
            class="primary"
            onClick={() => session.go({ request: { ...session.request, model: fit.model } })}
          >
            Use the fitted model
          </button>
        </>
      )}
      <button type="button" class={fit ? undefined : "primary"} onClick={start}>
        Calibrate
      </button>
    </>
  );
  return (
    <Panel title="Calibration" class="full" job={{ ...job, restart: start }} tools={tools}>
      <Messages
        kind="warning"
        texts={isOutdated ? ["The curve or the method has changed since this fit; calibrate again."] : []}
      />
      {fit ? (
        <Fit fit={fit} fix={fix} setFix={setFix} />
      ) : (
        <p class="caption">
          Fits {session.model.title} to {counted(quotes.length, "quote")}, starting from the model's present fields.
        </p>
      )}
    </Panel>
  );
}
