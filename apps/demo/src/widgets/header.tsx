import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { VIEW_NAMES, type ViewName } from "../state/address.js";
import type { Session } from "../state/session.js";
import { nameOf } from "../words.js";

const THEME_KEY: string = "tenor-theme";

/** A browser that blocks storage throws at any use of it; the choice then lasts until the page closes. */
function stored(theme?: string): string | undefined {
  try {
    if (theme) localStorage.setItem(THEME_KEY, theme);
    return localStorage.getItem(THEME_KEY) ?? undefined;
  } catch {
    return theme;
  }
}

function ThemeButton(): VNode {
  const [theme, setTheme] = useState(() => stored());
  const other = (theme ? theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches) ? "light" : "dark";
  useLayoutEffect(() => {
    if (theme) document.documentElement.dataset.theme = theme;
  }, [theme]);
  return (
    <button
      type="button"
      class="theme"
      aria-label={`Use the ${other} theme`}
      title={`Use the ${other} theme`}
      onClick={() => setTheme(stored(other))}
    >
      <svg viewBox="0 0 16 16" width="16" height="16" aria-hidden="true">
        <circle cx="8" cy="8" r="6.25" fill="none" stroke="currentColor" stroke-width="1.5" />
        <path d="M8 2a6 6 0 0 1 0 12z" fill="currentColor" />
      </svg>
    </button>
  );
}

export function Header({ session }: { readonly session: Session }): VNode {
  function follow(event: MouseEvent, view: ViewName): void {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    session.go({ view });
    scrollTo(0, 0);
  }
  return (
    <header class="masthead">
      <span class="brand">
        <img src="./icon.svg" alt="" width="22" height="22" />
        <span>Tenor</span>
      </span>
      <nav aria-label="Views">
        {VIEW_NAMES.map((view) => (
          <a
            key={view}
            href={session.hash(view)}
            aria-current={view === session.view ? "page" : undefined}
            onClick={(event) => follow(event, view)}
          >
            {nameOf(view)}
          </a>
        ))}
      </nav>
      <button type="button" class="skip" onClick={() => document.getElementById("results")?.focus()}>
        Skip to the results
      </button>
      <span class="promise">Priced in this browser. Nothing is sent anywhere.</span>
      <ThemeButton />
    </header>
  );
}
