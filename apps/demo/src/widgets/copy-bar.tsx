import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Session } from "../state/session.js";

function jsonOf({ request }: Session): string {
  return JSON.stringify({ ...request, greeks: true }, null, 2);
}

const FORMS: Readonly<Record<string, (session: Session) => string>> = {
  Link: (session) => new URL(session.hash(), location.href).href,
  JSON: (session) => `${jsonOf(session)}\n`,
  // The shell expands nothing in a quoted here-document, and no line of JSON can be its last word.
  Command: (session) => `tenor price - <<'REQUEST'\n${jsonOf(session)}\nREQUEST\n`,
  TypeScript: (session) =>
    `import { price } from "@x/pricers";\n\nconst result = price(${jsonOf(session).replace(/^( +)"([a-z]\w*)":/gim, "$1$2:")});\nconsole.log(result);\n`,
};
const CONFIRM_MILLISECONDS: number = 2000;

export function CopyBar({ session }: { readonly session: Session }): VNode {
  const [copied, setCopied] = useState<{ name: string }>();
  const [refused, setRefused] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setCopied(undefined), CONFIRM_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [copied]);
  async function copy(name: string): Promise<void> {
    const text = FORMS[name](session);
    try {
      await navigator.clipboard.writeText(text);
      setCopied({ name });
    } catch {
      setRefused(text);
    }
  }
  return (
    <div class="copy">
      <span role="status">{copied ? "Copied" : "Copy"}</span>
      <div class="joined">
        {Object.keys(FORMS).map((name) => (
          <button
            key={name}
            type="button"
            class={copied?.name === name ? "done" : undefined}
            aria-label={`Copy ${name}`}
            onClick={() => copy(name)}
          >
            {name}
          </button>
        ))}
      </div>
      {refused !== undefined && (
        <dialog
          aria-label="Copy by hand"
          ref={(dialog) => void (dialog?.open || dialog?.showModal())}
          onClose={() => setRefused(undefined)}
        >
          <form method="dialog">
            <p>The browser keeps this page from the clipboard. Copy the text from here.</p>
            <textarea
              readOnly
              rows={12}
              aria-label="Text to copy"
              value={refused}
              onFocus={(event) => event.currentTarget.select()}
            />
            <button type="submit">Close</button>
          </form>
        </dialog>
      )}
    </div>
  );
}
