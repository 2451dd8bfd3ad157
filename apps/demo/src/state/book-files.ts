import type { CurveReading } from "@x/market-data";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { FileInput, FileOptions } from "../worker/files.js";
import { type Job, useJob } from "../worker/use-job.js";
import type { Session } from "./session.js";

export type FileRole = "curve" | "book" | "quotes";

/** The open files. They outlast a change of view. */
export interface BookFiles {
  readonly open: Readonly<Record<FileRole, FileInput | undefined>>;
  readonly options: FileOptions;
  readonly curve: Job<FileInput, CurveReading>;
  /** No files closes the role. */
  choose(role: FileRole, files?: readonly File[] | "example"): void;
  setOptions(options: FileOptions): void;
}

interface Chosen {
  readonly files: readonly File[];
  /** A `File` has no JSON, so this tells one choice from the next. */
  readonly stamp: number;
}

/** The repository's examples, which vite.config.ts builds in. */
declare const EXAMPLE_FILES: Readonly<Record<FileRole, { readonly name: string; readonly text: string }>>;

function exampleOf(role: FileRole): Chosen {
  const { name, text } = EXAMPLE_FILES[role];
  return { files: [new File([text], name)], stamp: 0 };
}

export function useBookFiles(session: Session): BookFiles {
  const [own, setOwn] = useState<Partial<Record<FileRole, Chosen>>>({});
  const [options, setOptions] = useState<FileOptions>({});
  const { examples = "" } = session;
  const open = useMemo(() => {
    const inputOf = (role: FileRole): FileInput | undefined => {
      const chosen = own[role] ?? (examples.split(",").includes(role) ? exampleOf(role) : undefined);
      return chosen && { ...chosen, options };
    };
    return { curve: inputOf("curve"), book: inputOf("book"), quotes: inputOf("quotes") };
  }, [own, examples, options]);
  const curve = useJob("readCurve", open.curve);
  // The curve joins the request, so every view and every link has it.
  useLayoutEffect(() => {
    const { value } = curve;
    if (value)
      session.adjust(({ request: { valuationDate: _date, ...request } }) => ({
        request: { ...request, curve: value.curve, ...(value.date && { valuationDate: value.date }) },
      }));
  }, [curve.value]);
  function choose(role: FileRole, files?: readonly File[] | "example"): void {
    // A link holds the curve itself, so it need not name the file.
    const isLinked = files === "example" && role !== "curve";
    const given = files === "example" ? exampleOf(role).files : files;
    setOwn((old) => ({ ...old, [role]: given && !isLinked ? { files: given, stamp: performance.now() } : undefined }));
    session.adjust((address) => {
      const others = (address.examples?.split(",") ?? []).filter((other) => other && other !== role);
      return { examples: (isLinked ? [...others, role] : others).join(",") };
    });
  }
  return { open, options, curve, choose, setOptions };
}
