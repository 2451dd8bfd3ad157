import type { VNode } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { priceText } from "./figures.js";
import { Inputs } from "./form/inputs.js";
import type { ViewName } from "./state/address.js";
import { BookView } from "./views/book.js";
import { ExploreView } from "./views/explore.js";
import { MethodsView } from "./views/methods.js";
import { PriceView } from "./views/price.js";
import type { ViewProps } from "./views/props.js";
import { CopyBar } from "./widgets/copy-bar.js";
import { Drawer } from "./widgets/drawer.js";
import { Messages } from "./widgets/panel.js";
import { useJob } from "./worker/use-job.js";

const VIEWS: Readonly<Record<Exclude<ViewName, "market" | "credit">, (props: ViewProps) => VNode>> = {
  price: PriceView,
  explore: ExploreView,
  methods: MethodsView,
  book: BookView,
};

/** The views of the request in the form. */
export function Desk({ session, files }: Omit<ViewProps, "priced">): VNode {
  const { view, request, model, notice } = session;
  const priced = useJob("price", request, { urgent: true });
  const View = VIEWS[view as keyof typeof VIEWS];
  // An answer from a worker does not change the form.
  const inputs = useMemo(() => <Inputs session={session} failure={priced.failure} />, [session, priced.failure]);
  useEffect(() => {
    document.title = `${model.title} · Tenor`;
  }, [model]);
  const summary = (
    <strong class={priced.failure ? "bad" : priced.busy ? "waiting" : undefined}>
      {priced.failure ? "Check the inputs" : priced.value ? priceText(priced.value.price) : "…"}
    </strong>
  );
  return (
    <>
      <Drawer name="Inputs" summary={summary}>
        {inputs}
      </Drawer>
      <main id="results" tabIndex={-1}>
        <div class="heading">
          <h1>{model.title}</h1>
          <p>{model.description}</p>
          <CopyBar session={session} />
        </div>
        <Messages kind="failure" texts={notice ? [notice] : []} />
        <View session={session} priced={priced} files={files} />
      </main>
    </>
  );
}
