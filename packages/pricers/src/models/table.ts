import { CIR } from "./cir.js";
import type { AnyDefinition } from "./definition.js";
import { FONG_VASICEK } from "./fong-vasicek.js";
import { GAUSSIAN_HJM } from "./gaussian-hjm.js";
import { LOGNORMAL_HAZARD } from "./lognormal-hazard.js";
import { type BlackKarasinskiSpec, LOGNORMAL_RATE } from "./lognormal-rate.js";
import { LOGNORMAL_SV } from "./lognormal-sv.js";
import { LONGSTAFF_SCHWARTZ } from "./longstaff-schwartz.js";
import type { FittedHazardSpec, ForwardSpreadSvSpec } from "./on-credit-curve.js";
import { BACHELIER, BLACK, NO_MODEL } from "./quoted.js";
import { RANDOM_FIELD } from "./random-field.js";
import { SPREAD_SV } from "./spread-sv.js";
import { USV } from "./usv.js";
import { VASICEK } from "./vasicek.js";

const TABLE = [
  VASICEK,
  CIR,
  FONG_VASICEK,
  GAUSSIAN_HJM,
  RANDOM_FIELD,
  USV,
  LOGNORMAL_RATE,
  LOGNORMAL_HAZARD,
  LOGNORMAL_SV,
  SPREAD_SV,
  LONGSTAFF_SCHWARTZ,
  BACHELIER,
  BLACK,
] as const;

/** The `model` of a request. */
export type ModelSpec = (typeof TABLE)[number]["presets"][number]["request"]["model"];

/** A model that leaves out the fields which the curves of its request set. */
export type FittedModelSpec = BlackKarasinskiSpec | FittedHazardSpec | ForwardSpreadSvSpec;

/** Every model. Schemas, the command line, the demo and calibration all learn of a model from here. */
export const MODELS: readonly AnyDefinition[] = TABLE as unknown as readonly AnyDefinition[];

const BY_TYPE: ReadonlyMap<string, AnyDefinition> = new Map(MODELS.map((definition) => [definition.type, definition]));

export function definitionOf(type: ModelSpec["type"]): AnyDefinition {
  return BY_TYPE.get(type) ?? NO_MODEL;
}
