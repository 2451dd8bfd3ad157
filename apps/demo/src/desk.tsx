import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { priceText } from "./figures.js";
import { Inputs } from "./form/inputs.js";
import type { ViewName } from "./state/address.js";
import { useBookFiles } from "./state/book-files.js";
import { useSession } from "./state/session.js";
import { BookView } from "./views/book.js";
import { ExploreView } from "./views/explore.js";
import { MethodsView } from "./views/methods.js";
import { PriceView } from "./views/price.js";
import type { ViewProps } from "./views/props.js";
import { CopyBar } from "./widgets/copy-bar.js";
import { Header } from "./widgets/header.js";
import { Messages } from "./widgets/panel.js";
import type { Catalogue } from "./worker/jobs.js";
import { useJob } from "./worker/use-job.js";

const VIEWS: Readonly<Record<ViewName, (props: ViewProps) => VNode>> = {
  price: PriceView,
  explore: ExploreView,
  methods: MethodsView,
  book: BookView,
};

export function Desk({ catalogue }: { readonly catalogue: Catalogue }): VNode {
  const session = useSession(catalogue);
  const { view, request, model, notice } = session;
  const priced = useJob("price", request, { urgent: true });
  const files = useBookFiles(session);
  // On a narrow screen the inputs are a drawer.
  const [isOpen, setOpen] = useState(false);
  const View = VIEWS[view];
  // An answer from a worker changes neither of these.
  const header = useMemo(() => <Header session={session} />, [session]);
  const inputs = useMemo(() => <Inputs session={session} failure={priced.failure} />, [session, priced.failure]);
  useEffect(() => {
    document.title = `${model.title} · Tenor`;
  }, [model]);
  return (
    <div class={isOpen ? "desk open" : "desk"}>
      {header}
      <aside aria-label="Inputs">
        <button type="button" class="handle" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          <span>{isOpen ? "Hide inputs" : "Show inputs"}</span>
          <strong class={priced.failure ? "bad" : priced.busy ? "waiting" : undefined}>
            {priced.failure ? "Check the inputs" : priced.value ? priceText(priced.value.price) : "…"}
          </strong>
        </button>
        {inputs}
      </aside>
      <main id="results" tabIndex={-1}>
        <div class="heading">
          <h1>{model.title}</h1>
          <p>{model.description}</p>
          <CopyBar session={session} />
        </div>
        <Messages kind="failure" texts={notice ? [notice] : []} />
        <View session={session} priced={priced} files={files} />
      </main>
    </div>
  );
}
