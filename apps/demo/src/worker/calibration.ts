import { type Calibration, type CalibrationProgress, type CalibrationRequest, calibrate } from "@x/calibration";
import type { QuoteReading } from "@x/market-data";
import type { Setting } from "./files.js";
import type { Progress, Report } from "./outcome.js";

export interface Fitting {
  readonly setting: Setting;
  readonly quotes: QuoteReading["quotes"];
  readonly fix?: readonly string[];
}

export function progressOf({ start, iteration, relativeError }: CalibrationProgress): Progress<never> {
  const stage = start === undefined ? "refining" : `start ${start}`;
  return { text: `${stage}, iteration ${iteration}: error ${(100 * relativeError).toFixed(2)}%` };
}

export function calibrateTo({ setting, quotes, fix }: Fitting, report: Report<Calibration>): Calibration {
  const { model, curve, projectionCurve, creditCurve, valuationDate, method } = setting;
  return calibrate({
    ...{ model, curve, projectionCurve, creditCurve, valuationDate, method, fix },
    quotes: quotes as unknown as CalibrationRequest["quotes"],
    onProgress: (progress) => report(progressOf(progress)),
  });
}
