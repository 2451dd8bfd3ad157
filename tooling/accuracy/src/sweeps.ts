import { readdirSync } from "node:fs";
import type { Sweep } from "./sweep.js";

/** The `SWEEPS` of every file in `sweeps/`. */
export async function allSweeps(): Promise<Sweep[]> {
  const folder = new URL("sweeps/", import.meta.url);
  const modules = await Promise.all(readdirSync(folder).map((name) => import(new URL(name, folder).href)));
  return modules.flatMap((module) => module.SWEEPS as Sweep[]);
}

export function nameOf({ model, subject, method }: Sweep): string {
  return `${model}${subject ? `, ${subject}` : ""}: ${method.type}${method.sequence ? ` (${method.sequence})` : ""}`;
}
