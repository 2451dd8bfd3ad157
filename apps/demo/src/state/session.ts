import type { ModelInfo } from "@x/pricers";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Catalogue } from "../worker/jobs.js";
import { type Address, addressOf, hashOf, type ViewName } from "./address.js";

interface State {
  readonly address: Address;
  readonly notice?: string;
  /** Rises when the request is replaced whole, so that the form is laid out afresh. */
  readonly edition: number;
}

export interface Session extends Address, Omit<State, "address"> {
  readonly catalogue: Catalogue;
  readonly model: ModelInfo;
  /** The address of this state, in another view if one is named. */
  hash(view?: ViewName): string;
  /** A small change, which replaces the present entry of the browser's history. */
  adjust(change: (address: Address) => Partial<Address>): void;
  /** A change that Back undoes. */
  go(change: Partial<Address>): void;
}

/** Browsers limit how often a page may rewrite its address, and a slider would pass that limit. */
const WRITE_DELAY: number = 200;

export function useSession(catalogue: Catalogue): Session {
  const [state, setState] = useState<State>(() => ({ ...addressOf(location.hash, catalogue), edition: 0 }));
  const { address, notice, edition } = state;
  useEffect(() => {
    const follow = (): void =>
      setState((old) => ({ ...addressOf(location.hash, catalogue), edition: old.edition + 1 }));
    addEventListener("popstate", follow);
    return () => removeEventListener("popstate", follow);
  }, [catalogue]);
  useEffect(() => {
    if (notice) return undefined;
    const before = location.hash;
    const timer = setTimeout(
      () => location.hash === before && history.replaceState(null, "", hashOf(address, catalogue)),
      WRITE_DELAY,
    );
    return () => clearTimeout(timer);
  }, [address, notice]);
  return useMemo(
    (): Session => ({
      ...address,
      notice,
      edition,
      catalogue,
      model: catalogue.models.find(({ type }) => type === address.request.model.type) as ModelInfo,
      hash: (view = address.view) => hashOf({ ...address, view }, catalogue),
      adjust: (change) =>
        setState((old) => ({ address: { ...old.address, ...change(old.address) }, edition: old.edition })),
      go(change): void {
        const next = { ...address, ...change };
        history.replaceState(null, "", hashOf(address, catalogue));
        history.pushState(null, "", hashOf(next, catalogue));
        setState({ address: next, edition: change.request ? edition + 1 : edition });
      },
    }),
    [state, catalogue],
  );
}
