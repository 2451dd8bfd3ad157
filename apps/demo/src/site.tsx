import type { VNode } from "preact";
import { Desk } from "./desk.js";
import { useJob } from "./worker/use-job.js";

/** Nothing can be shown until the worker has said what models there are. */
export function Site(): VNode {
  const { value, failure } = useJob("catalogue", null, { urgent: true });
  if (value) return <Desk catalogue={value} />;
  return (
    <p class="splash" role="status">
      {failure?.message ?? "Loading the models…"}
    </p>
  );
}
