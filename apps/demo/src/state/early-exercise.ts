import { valueAt } from "./tree.js";

const RIGHTS: readonly string[] = ["exerciseDates", "callFrom", "callSchedule", "putFrom", "putSchedule"];

export function hasEarlyExercise(instrument: unknown): boolean {
  const style = valueAt(instrument, ["exercise"]) ?? "european";
  return style !== "european" || RIGHTS.some((field) => valueAt(instrument, [field]) !== undefined);
}
