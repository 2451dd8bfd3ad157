import type { VNode } from "preact";
import { download } from "./download.js";

interface DownloadProps {
  readonly label: string;
  /** Ends in `.csv` or `.json`. */
  readonly file: string;
  /** The button is disabled until there is some. */
  readonly text: string | undefined;
}

export function DownloadButton({ label, file, text }: DownloadProps): VNode {
  const isCsv = file.endsWith(".csv");
  return (
    <button
      type="button"
      class="download"
      aria-label={`Download ${label.toLowerCase()} as ${isCsv ? "CSV" : "JSON"}`}
      title={`Download ${file}`}
      disabled={text === undefined}
      onClick={() => download(file, isCsv ? "text/csv" : "application/json", text ?? "")}
    >
      ↓ {label}
    </button>
  );
}
