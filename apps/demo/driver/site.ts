// The built site in a real Chromium, for the tests, the benchmark and the screenshot.
import { existsSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { type Browser, chromium, type Page } from "playwright-core";
import { preview } from "vite";
import { findProgram } from "../../../tooling/build/src/programs.js";

export type { Page };

export interface Site {
  readonly browser: Browser;
  readonly url: string;
  close(): Promise<void>;
}

const ROOT: string = fileURLToPath(new URL("..", import.meta.url));
export const BUILT_SITE: string = path.join(ROOT, "dist");

/** Serves the site on a free port of the loopback address, and starts a browser. */
export async function openSite(): Promise<Site> {
  if (!existsSync(path.join(BUILT_SITE, "index.html")))
    throw new Error('The demo is not built; run "npx pnpm@10 build".');
  const browser = await chromium.launch({
    executablePath: findProgram("chromium"),
    args: ["--disable-gpu", "--disable-quic"],
  });
  const server = await preview({
    root: ROOT,
    configFile: false,
    logLevel: "silent",
    preview: { host: "127.0.0.1", port: 0 },
  });
  return {
    browser,
    url: server.resolvedUrls?.local[0] as string,
    async close(): Promise<void> {
      await browser.close();
      await server.close();
    },
  };
}

export function linkTo({ url }: Site, view: string, request?: unknown): string {
  return `${url}#view=${view}${request === undefined ? "" : `&request=${encodeURIComponent(JSON.stringify(request))}`}`;
}

/** Waits until no work is left and every chart is drawn. */
export async function settled(page: Page): Promise<void> {
  await page.waitForFunction(
    () => document.querySelector("main") !== null && !document.querySelector('[aria-busy="true"]'),
  );
}
