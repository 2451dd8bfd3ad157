import type { PricingRequest, PricingResult } from "@x/pricers";
import type { VNode } from "preact";
import { Chart } from "../charts/chart.js";
import { lineDrawing } from "../charts/market.js";
import { figureName, figuresOf, figureUnit, withUnit } from "../figures.js";
import { scaleOf, valuesAcross } from "../form/scale.js";
import { type NumericField, numericFields, unitOf } from "../form/schema.js";
import type { ViewProps } from "../state/session.js";
import { changedAt } from "../state/tree.js";
import { Messages, Panel } from "../widgets/panel.js";
import { nameOf, pathName } from "../words.js";
import { type Job, useJob } from "../worker/use-job.js";

interface SweepProps extends Omit<ViewProps, "files"> {
  readonly greeks: Job<PricingRequest, PricingResult>;
  readonly height?: number;
}

const POINTS: number = 41;
export const SETTLE_MILLISECONDS: number = 60;

function fieldName({ path }: NumericField): string {
  return pathName(path.replace(/^(model|instrument)\./, ""));
}

function fieldUnit({ path, schema }: NumericField): string {
  return path.endsWith(".notional") ? "currency" : path.endsWith(".issuers") ? "count" : unitOf(schema);
}

/** Any figure of the result against any field of the request. */
export function SweepPanel({ session, priced, greeks, height }: SweepProps): VNode {
  const { request, catalogue } = session;
  const fields = numericFields(catalogue.schema, request).filter(({ steps }) => steps[0] !== "method");
  const field: NumericField | undefined =
    fields.find(({ path }) => path === session.x) ??
    fields.find(({ path }) => /^model\..*(volatility|variance)$/.test(path)) ??
    fields[0];
  const known = greeks.value ?? priced.value;
  const figures = [...(known ? figuresOf(known).keys() : ["price"])];
  const wanted = session.y ?? "price";
  // A Greek that was asked for is taken on trust until the Greeks have come.
  const figure = figures.includes(wanted) || (wanted.startsWith("greeks.") && !greeks.value) ? wanted : "price";
  const scale = field && scaleOf(field.schema, field.value);
  // The field's own value is blanked, so that moving its slider moves the mark and prices nothing again.
  const input = scale && {
    request: changedAt(request, field.steps, 0),
    field: field.path,
    figure,
    values: valuesAcross(scale, POINTS),
  };
  const job = useJob("sweep", input, { delay: SETTLE_MILLISECONDS });
  const source = figure.startsWith("greeks.") ? greeks : priced;
  const tools = (
    <span class="sentence">
      <select
        aria-label="Figure"
        value={figure}
        onChange={({ currentTarget: { value } }) => session.adjust(() => ({ y: value }))}
      >
        {[...new Set([...figures, figure])].map((path) => (
          <option key={path} value={path}>
            {figureName(path)}
          </option>
        ))}
      </select>
      against
      <select
        aria-label="Field"
        value={field?.path}
        onChange={({ currentTarget: { value } }) => session.adjust(() => ({ x: value }))}
      >
        {[...new Set(fields.map(({ steps }) => String(steps[0])))].map((part) => (
          <optgroup key={part} label={nameOf(part)}>
            {fields
              .filter(({ steps }) => steps[0] === part)
              .map((one) => (
                <option key={one.path} value={one.path}>
                  {fieldName(one)}
                </option>
              ))}
          </optgroup>
        ))}
      </select>
    </span>
  );
  function chart(): VNode | undefined {
    const drawn = fields.find(({ path }) => path === job.input?.field);
    if (!job.value || !job.input || !drawn) return undefined;
    const unit = figureUnit(job.input.figure, job.input.request);
    const x =
      source.input && numericFields(catalogue.schema, source.input).find(({ path }) => path === drawn.path)?.value;
    const y = source.value && figuresOf(source.value).get(job.input.figure);
    const here = !job.busy && typeof x === "number" && y !== undefined ? { x, y: unit.scale * y } : undefined;
    const drawing = lineDrawing(
      job.value.points.map((point) => ({ x: point.x, y: unit.scale * point.y })),
      {
        x: withUnit(fieldName(drawn), fieldUnit(drawn)),
        y: withUnit(figureName(job.input.figure), unit.name),
        here,
      },
    );
    return (
      <>
        <Chart drawing={drawing} of={[job.value, here?.x, here?.y]} height={height} />
        <Messages kind="note" texts={job.value.reason ? [`Some values are left out: ${job.value.reason}`] : []} />
      </>
    );
  }
  return (
    <Panel title="Profile" job={job} tools={tools}>
      {chart()}
    </Panel>
  );
}
