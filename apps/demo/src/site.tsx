import type { VNode } from "preact";
import { isDayView } from "./state/address.js";
import { useBookFiles } from "./state/book-files.js";
import { useDayFiles } from "./state/day-files.js";
import { useSession } from "./state/session.js";
import { DayDesk } from "./views/day/desk.js";
import type { ViewProps } from "./views/props.js";
import { Header } from "./widgets/header.js";
import { Messages } from "./widgets/panel.js";
import { useModule } from "./widgets/use-module.js";
import type { Catalogue } from "./worker/jobs.js";
import { useJob } from "./worker/use-job.js";

/** The form and its views load when one of them is first opened. */
function RequestDesk(props: Omit<ViewProps, "priced">): VNode {
  const loaded = useModule(() => import("./desk.js"));
  if (typeof loaded === "object") return <loaded.Desk {...props} />;
  return (
    <main class="full" aria-busy={!loaded}>
      <Messages kind="failure" texts={loaded ? ["This view could not load; reload the page."] : []} />
    </main>
  );
}

function Views({ catalogue }: { readonly catalogue: Catalogue }): VNode {
  const session = useSession(catalogue);
  const bookFiles = useBookFiles(session);
  const dayFiles = useDayFiles();
  return (
    <div class="desk">
      <Header session={session} />
      {isDayView(session.view) ? (
        <DayDesk session={session} files={dayFiles} />
      ) : (
        <RequestDesk session={session} files={bookFiles} />
      )}
    </div>
  );
}

/** Nothing can be shown until the worker has said what models there are. */
export function Site(): VNode {
  const { value, failure } = useJob("catalogue", null, { urgent: true });
  if (value) return <Views catalogue={value} />;
  return (
    <p class="splash" role="status">
      {failure?.message ?? "Loading the models…"}
    </p>
  );
}
