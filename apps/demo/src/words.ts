// Names for what the schemas and results call things.

/** Those that splitting at capitals and hyphens does not get right. */
const SPELLINGS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    dv01: "DV01",
    cs01: "CS01",
    cds: "Default swap",
    "cds-option": "Default swap option",
    dearestEuropean: "Dearest European",
    dearestEuropeanExpiry: "Dearest European's expiry",
    pde: "PDE",
    frft: "Fractional FFT",
    cir: "CIR",
    "three-halves": "3/2",
    "monte-carlo": "Monte Carlo",
    "european-option": "Asset option",
  }),
);

/** `meanReversion` → "Mean reversion" */
export function nameOf(key: string): string {
  if (/^[A-Z0-9]/.test(key)) return key;
  const words = key
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .replaceAll("-", " ")
    .toLowerCase()
    .replace(/\b(long) (run) |\b(risk) (free) /, "$1$3-$2$4 ");
  return SPELLINGS.get(key) ?? capitalised(words);
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The item at `index` of the list `factors` is "Factor 1". */
export function itemName(list: string, index: number): string {
  return `${nameOf(list).replace(/s$/, "")} ${index + 1}`;
}

/** `factors[0].volatility` → "Factor 1 volatility", and `correlation[0][1]` → "Correlation 1–2" */
export function pathName(path: string): string {
  const parts = path.split(".").map((part) => {
    const [key, ...indices] = part.split(/[[\]]+/).filter(Boolean);
    if (indices.length > 1) return `${nameOf(key)} ${indices.map((index) => Number(index) + 1).join("–")}`;
    return indices.length === 1 ? itemName(key, Number(indices[0])) : nameOf(key ?? "");
  });
  return capitalised(parts.join(" ").toLowerCase());
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Years as the market writes them: `2w`, `18m`, `5y`. */
export function termName(years: number): string {
  const [days, months] = [Math.round(365 * years), Math.round(12 * years)];
  if (days < 28) return days % 7 === 0 ? `${days / 7}w` : `${days}d`;
  // Dates roll, and leap days add up, so a pillar lies some days past its term.
  if (months >= 12 && Math.abs(years - Math.round(years)) < 0.025 + years / 500) return `${Math.round(years)}y`;
  return months < 36 && Math.abs(12 * years - months) < 0.3 ? `${months}m` : `${Number(years.toFixed(2))}y`;
}
