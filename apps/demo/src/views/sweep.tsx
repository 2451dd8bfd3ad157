import type { PricingRequest, PricingResult } from "@x/pricers";
import type { VNode } from "preact";
import { Chart } from "../charts/chart.js";
import { lineDrawing } from "../charts/market.js";
import { figureName, figuresOf, figureUnit, withUnit } from "../figures.js";
import { scaleOf, valuesAcross } from "../form/scale.js";
import { type NumericField, numericFields, unitOf } from "../form/schema.js";
import { changedAt } from "../state/tree.js";
import { Messages, Panel } from "../widgets/panel.js";
import { nameOf, pathName } from "../words.js";
import { type Job, useJob } from "../worker/use-job.js";
import type { ViewProps } from "./props.js";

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

/** Known ahead of the Greeks themselves, which can take minutes. */
function greekPaths({ instrument }: PricingRequest, fields: readonly NumericField[]): string[] {
  const hasUnderlying = instrument.type === "spread-option" || instrument.type === "european-option";
  const parameters = fields.flatMap(({ path, steps }) =>
    steps[0] === "model" ? path.replace("model", "parameters") : [],
  );
  const names = [
    ...(hasUnderlying ? ["delta", "gamma", "vega", "rho"] : []),
    "dv01",
    "convexity",
    "theta",
    ...parameters,
  ];
  return names.map((name) => `greeks.${name}`);
}

/** Any figure of the result against any field of the request. */
export function SweepPanel({ session, priced, greeks, height }: SweepProps): VNode {
  const { request, catalogue } = session;
  const fields = numericFields(catalogue.schema, request).filter(({ steps }) => steps[0] !== "method");
  const field: NumericField | undefined =
    fields.find(({ path }) => path === session.x) ??
    fields.find(({ path }) => /^model\..*(volatility|variance)$/.test(path)) ??
    fields[0];
  const figures = [...(priced.value ? figuresOf(priced.value).keys() : ["price"]), ...greekPaths(request, fields)];
  const wanted = session.y ?? "price";
  // One of the details that a link asks for is taken on trust until there is a price.
  const figure = figures.includes(wanted) || (wanted.startsWith("details.") && !priced.value) ? wanted : "price";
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
