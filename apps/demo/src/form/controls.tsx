// The rows of a form.
import type { JsonSchema } from "@x/pricers";
import type { ComponentChildren, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { withUnit } from "../figures.js";
import { DEEPEST_REQUEST } from "../state/address.js";
import { depthOver, pathOf, type Steps } from "../state/tree.js";
import { nameOf } from "../words.js";
import type { Failure } from "../worker/outcome.js";
import { positionOf, scaleOf, valueAtPosition } from "./scale.js";
import { usualValue } from "./schema.js";

export interface FieldProps {
  readonly label: string;
  readonly steps: Steps;
  readonly schema: JsonSchema;
  readonly value: unknown;
  readonly required: boolean;
  readonly failure?: Failure;
  /** `origin` is the number that was moved, which may lie deep inside the value. */
  onChange(value: unknown, origin?: Steps): void;
}

const FIGURE: RegExp = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(%|bp)?$/i;

export function isWithin(failure: Failure | undefined, path: string): boolean {
  return failure?.path === path || [".", "["].some((mark) => failure?.path?.startsWith(path + mark));
}

/** What is no number goes into the request as it was typed, and pricing says what is wrong with it. */
function typedValue(text: string): unknown {
  const [, digits, unit] = FIGURE.exec(text.trim().replaceAll("−", "-")) ?? [];
  if (!Number.isFinite(Number(digits))) return text.trim() || undefined;
  return unit ? Number((Number(digits) / (unit === "%" ? 100 : 1e4)).toPrecision(15)) : Number(digits);
}

function textOf(value: unknown): string {
  return typeof value === "string" ? value : (JSON.stringify(value) ?? "");
}

export function Fault({ id, failure }: { readonly id?: string; readonly failure?: Failure }): VNode | null {
  if (!failure) return null;
  return (
    <p id={id} class="fault" role="alert">
      {failure.message}
    </p>
  );
}

function attributesOf({ steps, failure }: FieldProps): {
  id: string;
  "aria-invalid": boolean;
  "aria-describedby": string;
} {
  const id = pathOf(steps);
  const isFaulty = isWithin(failure, id);
  return { id, "aria-invalid": isFaulty, "aria-describedby": `${id}-${isFaulty ? "fault" : "hint"}` };
}

function Row(props: FieldProps & { readonly children: ComponentChildren }): VNode {
  const { label, steps, schema, failure, children } = props;
  const id = pathOf(steps);
  return (
    <div class="field" title={schema.description}>
      <label for={id}>{label}</label>
      {children}
      <p id={`${id}-hint`} class="hint">
        {schema.description}
      </p>
      <Fault id={`${id}-fault`} failure={isWithin(failure, id) ? failure : undefined} />
    </div>
  );
}

/** Text keeps the form in which it is being typed, such as `0.` or `25bp`, for as long as its value stands. */
function useDraft(
  { value, onChange, steps }: FieldProps,
  read: (text: string) => unknown,
  write: (value: unknown) => string,
): { value: string; spellcheck: false; onInput(event: Event): void; onBlur(): void } {
  const [draft, setDraft] = useState<{ text: string; value: unknown }>();
  return {
    value: draft && draft.value === value ? draft.text : write(value),
    spellcheck: false,
    onInput(event): void {
      const text = (event.currentTarget as HTMLInputElement).value;
      const typed = read(text);
      setDraft({ text, value: typed });
      onChange(typed, steps);
    },
    onBlur: () => setDraft(undefined),
  };
}

export function NumberField(props: FieldProps): VNode {
  const { label, steps, schema, value, onChange } = props;
  const draft = useDraft(props, typedValue, textOf);
  const usual = usualValue(schema);
  const figure = typeof value === "number" ? value : value === undefined ? Number(usual) : Number.NaN;
  // The scale holds still while the slider is what moves the value.
  const held = useRef({ scale: scaleOf(schema, value), value });
  if (held.current.value !== value) held.current = { scale: scaleOf(schema, value), value };
  const { scale } = held.current;
  return (
    <Row {...props}>
      {scale && (
        <input
          type="range"
          class={Number.isNaN(figure) ? "unset" : undefined}
          aria-label={`${label} slider`}
          aria-valuetext={textOf(value) || usual || "not set"}
          min={scale.low}
          max={scale.high}
          step={scale.step}
          value={Number.isNaN(figure) ? (scale.low + scale.high) / 2 : positionOf(scale, figure)}
          onInput={(event) => {
            held.current.value = valueAtPosition(scale, event.currentTarget.valueAsNumber);
            onChange(held.current.value, steps);
          }}
        />
      )}
      <input type="text" class="figure" autocomplete="off" placeholder={usual} {...attributesOf(props)} {...draft} />
    </Row>
  );
}

export function TextField(props: FieldProps): VNode {
  const draft = useDraft(props, (text) => text.trim() || undefined, textOf);
  return (
    <Row {...props}>
      <input
        type="text"
        class="wide"
        autocomplete="off"
        placeholder={/YYYY-MM-DD/.exec(props.schema.description ?? "")?.[0]}
        {...attributesOf(props)}
        {...draft}
      />
    </Row>
  );
}

export function NumbersField(props: FieldProps): VNode {
  const read = (text: string): unknown[] =>
    text
      .split(/[\s,;]+/)
      .filter(Boolean)
      .map(typedValue);
  const short = (item: unknown): string => textOf(typeof item === "number" ? Number(item.toPrecision(12)) : item);
  const draft = useDraft(props, read, (value) => [value].flat().map(short).join(", "));
  return (
    <Row {...props}>
      <textarea class="wide" rows={2} {...attributesOf(props)} {...draft} />
    </Row>
  );
}

function jsonValue(text: string): unknown {
  try {
    const value = JSON.parse(text);
    return depthOver(value, DEEPEST_REQUEST / 2) ? text : value;
  } catch {
    return text.trim() || undefined;
  }
}

/** For what is too long, or too wrong, for a form of its own. */
export function JsonField(props: FieldProps): VNode {
  const draft = useDraft(props, jsonValue, textOf);
  return (
    <Row {...props}>
      <textarea class="wide" rows={4} {...attributesOf(props)} {...draft} />
    </Row>
  );
}

export function ChoiceField(props: FieldProps & { nameOf?(choice: unknown): string; readonly unset?: string }): VNode {
  const { schema, value, required, onChange } = props;
  const listed = schema.enum ?? [true, false];
  const shown = value ?? schema.default;
  const canBeUnset = shown === undefined || !(required || schema.default !== undefined);
  const choices = [
    ...(canBeUnset ? [undefined] : []),
    ...listed,
    ...(shown === undefined || listed.includes(shown) ? [] : [shown]),
  ];
  const name = (choice: unknown): string => {
    if (choice === undefined)
      return props.unset ?? (required ? "Choose…" : withUnit("Default", usualValue(schema) ?? ""));
    if (!listed.includes(choice)) return textOf(choice).slice(0, 40);
    return props.nameOf?.(choice) ?? (typeof choice === "boolean" ? (choice ? "Yes" : "No") : nameOf(String(choice)));
  };
  return (
    <Row {...props}>
      <select
        class="wide"
        {...attributesOf(props)}
        value={textOf(shown)}
        onChange={(event) => onChange(choices[event.currentTarget.selectedIndex])}
      >
        {choices.map((choice) => (
          <option key={textOf(choice)} value={textOf(choice)}>
            {name(choice)}
          </option>
        ))}
      </select>
    </Row>
  );
}
