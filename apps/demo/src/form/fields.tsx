// A form for any schema.
import type { JsonSchema } from "@x/pricers";
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { changedAt, isRecord, pathOf, type Steps, valueAt } from "../state/tree.js";
import { itemName, nameOf } from "../words.js";
import {
  ChoiceField,
  Fault,
  type FieldProps,
  isWithin,
  JsonField,
  NumberField,
  NumbersField,
  TextField,
} from "./controls.js";
import { branchesOf, branchOf, fieldsOf, kindOf, MOST_ITEMS_SHOWN, resized, starterOf } from "./schema.js";

interface GroupProps extends FieldProps {
  readonly children: ComponentChildren;
}

function Group({ label, steps, schema, required, failure, onChange, children }: GroupProps): VNode {
  return (
    <fieldset>
      <legend title={schema.description}>{label}</legend>
      {!required && (
        <button type="button" class="link remove" aria-label={`Remove ${label}`} onClick={() => onChange(undefined)}>
          Remove
        </button>
      )}
      {children}
      <Fault failure={failure?.path === pathOf(steps) ? failure : undefined} />
    </fieldset>
  );
}

function Add({ label, title, onAdd }: { readonly label: string; readonly title?: string; onAdd(): void }): VNode {
  return (
    <button type="button" class="link add" title={title} onClick={onAdd}>
      + Add {label.toLowerCase()}
    </button>
  );
}

/** An object's fields. Optional ones that were not set when it was first shown are folded away. */
export function ObjectFields(props: FieldProps & { isRelevant?(key: string, schema: JsonSchema): boolean }): VNode {
  const { steps, schema, value, failure, onChange, isRelevant } = props;
  const branch = branchOf(schema, value) ?? {};
  const fields = fieldsOf(branch).filter(([key, part]) => isRelevant?.(key, part) ?? true);
  const [first] = useState(value);
  const isRequired = (key: string): boolean => branch.required?.includes(key) === true;
  const isMain = ([key, part]: [string, JsonSchema]): boolean =>
    isRequired(key) || part.default !== undefined || valueAt(first, [key]) !== undefined;
  // A matrix has a row for each item of the list beside it.
  const sizeIn = (object: unknown): number => {
    const list = valueAt(object, [fields.find(([, part]) => kindOf(part) === "list")?.[0] ?? ""]);
    return Array.isArray(list) ? list.length : 2;
  };
  function change(key: string, inner: unknown, origin?: Steps): void {
    let next = changedAt(value, [key], inner);
    const [before, size] = [valueAt(value, [key]), sizeIn(next)];
    const removed =
      size < sizeIn(value) && Array.isArray(before)
        ? before.findIndex((item, i) => item !== valueAt(inner, [i]))
        : size;
    for (const [other, part] of size === sizeIn(value) ? [] : fields)
      if (kindOf(part) === "matrix" && valueAt(next, [other]))
        next = changedAt(next, [other], size > 1 ? resized(valueAt(next, [other]), size, removed) : undefined);
    onChange(next, origin);
  }
  const fieldOf = ([key, part]: [string, JsonSchema]): VNode | false =>
    (kindOf(part) !== "matrix" || sizeIn(value) > 1 || valueAt(value, [key]) !== undefined) && (
      <Field
        key={key}
        label={nameOf(key)}
        steps={[...steps, key]}
        schema={part}
        value={valueAt(value, [key])}
        required={isRequired(key)}
        failure={failure}
        size={sizeIn(value)}
        onChange={(inner, origin) => change(key, inner, origin)}
      />
    );
  const others = fields.filter((field) => !isMain(field));
  const strangers = Object.keys(isRecord(value) ? value : {}).filter(
    (key) => branch.properties && !Object.hasOwn(branch.properties, key),
  );
  return (
    <>
      {fields.filter(isMain).map(fieldOf)}
      {strangers.slice(0, MOST_ITEMS_SHOWN).map((key) => fieldOf([key, {}]))}
      {others.length > 2 ? (
        <Folded
          isWanted={others.some(([key]) => isWithin(failure, pathOf([...steps, key])))}
          render={() => others.map(fieldOf)}
        />
      ) : (
        others.map(fieldOf)
      )}
    </>
  );
}

/** Its rows are made only while it is open, which keeps a slider's frame short. */
function Folded({ isWanted, render }: { readonly isWanted: boolean; render(): ComponentChildren }): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <details open={isOpen || isWanted} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>More fields</summary>
      {(isOpen || isWanted) && render()}
    </details>
  );
}

/** The choice of an object's type, where it has one, and then its fields. */
export function TypedFields(props: FieldProps & { readonly unset?: string }): VNode {
  const { steps, schema, value, onChange } = props;
  const branches = branchesOf(schema);
  const type = valueAt(value, ["type"]);
  const choose = (chosen: unknown): void => {
    const branch = branches.get(chosen as string);
    onChange(branch && starterOf(branch, value));
  };
  return (
    <>
      {branches.size > 0 && (
        <ChoiceField
          {...props}
          label="Type"
          steps={[...steps, "type"]}
          schema={{ enum: [...branches.keys()], description: schema.description }}
          value={type}
          required={props.unset === undefined}
          onChange={choose}
        />
      )}
      <ObjectFields key={typeof type === "string" ? type : ""} {...props} />
    </>
  );
}

function ListField(props: FieldProps & { readonly items: readonly unknown[] }): VNode {
  const { label, steps, schema, items, required, failure, onChange } = props;
  const key = String(steps.at(-1));
  const change = (next: readonly unknown[], origin?: Steps): void =>
    onChange(next.length > 0 ? next : undefined, origin);
  return (
    <>
      {items.map((item, i) => (
        <Field
          key={i}
          label={itemName(key, i)}
          steps={[...steps, i]}
          schema={schema.items as JsonSchema}
          value={item}
          required={required && items.length === 1}
          failure={failure}
          onChange={(inner, origin) =>
            change(inner === undefined ? items.toSpliced(i, 1) : items.with(i, inner), origin)
          }
        />
      ))}
      <Add
        label={label.replace(/s$/, "")}
        title={schema.description}
        onAdd={() => change([...items, structuredClone(items.at(-1)) ?? starterOf(schema.items as JsonSchema)])}
      />
      <Fault failure={failure?.path === pathOf(steps) ? failure : undefined} />
    </>
  );
}

function MatrixField(props: FieldProps & { readonly size: number }): VNode {
  const { steps, schema, value, size, failure, onChange } = props;
  const pairs = resized([], size).flatMap((row, i) => row.flatMap((_, j) => (j > i ? [[i, j]] : [])));
  // A fault outside the entries that are shown is put at the foot of the group.
  const isShown = pairs.some((pair) => failure?.path === pathOf([...steps, ...pair]));
  return (
    <Group
      {...props}
      failure={
        failure && !isShown && isWithin(failure, pathOf(steps)) ? { ...failure, path: pathOf(steps) } : undefined
      }
    >
      {pairs.map(([i, j]) => (
        <NumberField
          key={`${i} ${j}`}
          label={`Of ${i + 1} and ${j + 1}`}
          steps={[...steps, i, j]}
          schema={schema.items?.items as JsonSchema}
          value={valueAt(value, [i, j])}
          required
          failure={failure}
          onChange={(entry = "", origin) =>
            onChange(changedAt(changedAt(resized(value, size), [i, j], entry), [j, i], entry), origin)
          }
        />
      ))}
    </Group>
  );
}

export function Field(props: FieldProps & { readonly size?: number }): VNode {
  const { label, schema, value, size = 2, onChange } = props;
  const kind = kindOf(schema);
  if (kind === "number") return <NumberField {...props} />;
  if (kind === "choice") return <ChoiceField {...props} />;
  if (kind === "text") return <TextField {...props} />;
  if (kind === "numbers") return <NumbersField {...props} />;
  if (kind === "list") {
    const items = value ?? [];
    return Array.isArray(items) && items.length <= MOST_ITEMS_SHOWN ? (
      <ListField {...props} items={items} />
    ) : (
      <JsonField {...props} />
    );
  }
  if (value === undefined && !props.required) {
    const add = (): void => onChange(kind === "matrix" ? resized([], size) : starterOf(schema));
    return <Add label={label} title={schema.description} onAdd={add} />;
  }
  if (kind === "matrix")
    return size <= MOST_ITEMS_SHOWN / 2 ? <MatrixField {...props} size={size} /> : <JsonField {...props} />;
  return (
    <Group {...props}>
      <TypedFields {...props} />
    </Group>
  );
}
