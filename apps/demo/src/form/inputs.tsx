import type { JsonSchema, MethodType, PricingRequest } from "@x/pricers";
import type { ComponentChildren, VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import {
  dated,
  instrumentName,
  instrumentOf,
  instrumentsUnder,
  isDefaultSwap,
  withInstrument,
  withMethod,
  withModel,
} from "../state/choices.js";
import type { Session } from "../state/session.js";
import { canonical, changedAt, pathOf, valueAt } from "../state/tree.js";
import { nameOf } from "../words.js";
import type { Failure } from "../worker/outcome.js";
import { ChoiceField, Fault, type FieldProps } from "./controls.js";
import { Field, ObjectFields, TypedFields } from "./fields.js";
import { partOf } from "./schema.js";

interface SectionProps {
  readonly title: string;
  readonly failure?: Failure;
  readonly children: ComponentChildren;
}

function Section({ title, failure, children }: SectionProps): VNode {
  const part = title.replace(" curve", "Curve").replace(/^./, (letter) => letter.toLowerCase());
  return (
    <section>
      <h2>{title}</h2>
      {children}
      <Fault failure={failure?.path === part ? failure : undefined} />
    </section>
  );
}

/** The description of a setting starts with the methods that it is for, unless it is for all. */
function isSettingOf(type: unknown, { description = "" }: JsonSchema): boolean {
  return !/^[a-z-]+:/.test(description) || (typeof type === "string" && description.includes(`${type}:`));
}

function withPart(request: PricingRequest, key: string, value: unknown): PricingRequest {
  const next = changedAt(request, [key], value);
  return valueAt(value, ["type"]) === valueAt(request, [key, "type"]) ? next : dated(next);
}

export function Inputs({ session, failure }: { readonly session: Session; readonly failure?: Failure }): VNode {
  const { catalogue, model, request, view, edition, go } = session;
  const [showsHints, setShowsHints] = useState(false);
  const presets = useMemo(() => model.presets.map((preset) => canonical(preset.request)), [model]);
  const instrument = instrumentOf(model, request.instrument);
  const instruments = instrumentsUnder(model);
  const hasCredit = request.creditCurve !== undefined || isDefaultSwap(request.instrument);
  const method = valueAt(request, ["method", "type"]) ?? "auto";
  const methods =
    view === "book" ? [...new Set(model.instruments.flatMap((one) => one.methods))] : (instrument?.methods ?? ["auto"]);
  const open = (next: PricingRequest): void => go({ request: next });
  const part = (key: string): FieldProps => ({
    label: nameOf(key),
    steps: [key],
    schema: partOf(catalogue.schema, key),
    value: valueAt(request, [key]),
    required: false,
    failure,
    onChange: (value, origin) =>
      session.adjust((address) => ({
        request: withPart(address.request, key, value),
        // The Price view draws the price against whichever field was last moved.
        x: origin && view === "price" && key !== "method" ? pathOf(origin) : address.x,
      })),
  });
  const chooser = (key: string, choices: readonly string[], value: unknown): Omit<FieldProps, "onChange"> => ({
    label: nameOf(key),
    steps: [key, "type"],
    schema: { enum: choices },
    value,
    required: true,
    // A book's method need not suit the request's own instrument, which that view hides.
    failure: view === "book" ? undefined : failure,
  });
  const modelOf = (type: unknown): typeof model => catalogue.models.find((one) => one.type === type) ?? model;
  const [presetNames, instrumentNames] = [model.presets.map(({ name }) => name), instruments.map(instrumentName)];
  return (
    <form class={showsHints ? "inputs with-hints" : "inputs"} onSubmit={(event) => event.preventDefault()}>
      <label class="switch">
        <input type="checkbox" checked={showsHints} onChange={() => setShowsHints(!showsHints)} /> Explain fields
      </label>
      <Section title="Request">
        <ChoiceField
          {...chooser(
            "model",
            catalogue.models.map(({ type }) => type),
            model.type,
          )}
          nameOf={(type) => modelOf(type).title}
          onChange={(type) => open(withModel(request, modelOf(type)))}
        />
        <ChoiceField
          {...chooser("preset", presetNames, presetNames[presets.indexOf(canonical(request))])}
          unset="Custom"
          onChange={(name) => open(model.presets[presetNames.indexOf(name as string)].request)}
        />
        {view !== "book" && (
          <ChoiceField
            {...chooser(
              "instrument",
              instrumentNames,
              instrument ? instrumentName(instrument) : request.instrument.type,
            )}
            onChange={(name) =>
              open(withInstrument(request, model, instruments[instrumentNames.indexOf(name as string)]))
            }
          />
        )}
        <ChoiceField
          {...chooser("method", methods, method)}
          onChange={(type) => open(withMethod(request, type as MethodType))}
        />
      </Section>
      <Section title="Model" failure={failure}>
        <ObjectFields key={edition} {...part("model")} />
      </Section>
      {view !== "book" && (
        <Section title="Instrument" failure={failure}>
          <ObjectFields key={edition} {...part("instrument")} />
          <Field {...part("valuationDate")} />
        </Section>
      )}
      {(hasCredit || model.curve !== "unused" || request.curve !== undefined) && (
        <Section title="Curve" failure={failure}>
          <TypedFields
            key={edition}
            {...part("curve")}
            unset={hasCredit || model.curve === "required" ? undefined : "The model's own"}
          />
          <Field {...part("projectionCurve")} />
          {view === "book" && <Field {...part("valuationDate")} />}
        </Section>
      )}
      {hasCredit && (
        <Section title="Credit curve" failure={failure}>
          <TypedFields key={edition} {...part("creditCurve")} unset="None" />
        </Section>
      )}
      {request.volatilities !== undefined && (
        <Section title="Volatilities">
          <Field {...part("volatilities")} />
        </Section>
      )}
      <Section title="Method" failure={failure}>
        <ObjectFields
          key={edition}
          {...part("method")}
          value={request.method ?? { type: "auto" }}
          isRelevant={(key, schema) => isSettingOf(method, schema) || valueAt(request, ["method", key]) !== undefined}
        />
      </Section>
    </form>
  );
}
