// Reading and changing a request that may be half typed, and so hold anything anywhere.

export type Steps = readonly (string | number)[];

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** As a failure names a field: `model.factors[0].volatility`. */
export function pathOf(steps: Steps): string {
  return steps.map((step, i) => (typeof step === "number" ? `[${step}]` : i > 0 ? `.${step}` : step)).join("");
}

export function valueAt(node: unknown, steps: Steps): unknown {
  return steps.reduce<unknown>(
    (inner, step) =>
      typeof inner === "object" && inner !== null && Object.hasOwn(inner, step)
        ? (inner as Record<string | number, unknown>)[step]
        : undefined,
    node,
  );
}

/** A copy with one field set; `undefined` removes it. */
export function changedAt<Node>(node: Node, steps: Steps, value: unknown): Node {
  if (steps.length === 0) return value as Node;
  const [step, ...rest] = steps;
  const inner = changedAt(valueAt(node, [step]), rest, value);
  if (typeof step === "number") return Object.assign(Array.isArray(node) ? [...node] : [], { [step]: inner }) as Node;
  const fields = Object.entries({ ...(isRecord(node) && node), [step]: inner });
  return Object.fromEntries(fields.filter(([, field]) => field !== undefined)) as Node;
}

export function depthOver(node: unknown, most: number): boolean {
  if (typeof node !== "object" || node === null) return false;
  return most === 0 || Object.values(node).some((inner) => depthOver(inner, most - 1));
}

/** JSON in which the order of the fields does not show. */
export function canonical(node: unknown): string {
  return JSON.stringify(node, (_key, value) =>
    isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value,
  );
}
