import { useEffect, useState } from "preact/hooks";

/** Fetches code once it is wanted, which keeps the first load small. Undefined until it has come. */
export function useModule<Module>(
  load: () => Promise<Module>,
  isWanted: boolean = true,
): Module | "failed" | undefined {
  const [loaded, setLoaded] = useState<Module | "failed">();
  useEffect(() => {
    if (isWanted) load().then(setLoaded, () => setLoaded("failed"));
  }, [isWanted]);
  return loaded;
}
