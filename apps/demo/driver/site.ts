// The built site in a real Chromium, for the tests, the benchmark and the screenshot.
import { accessSync, constants, existsSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { type Browser, chromium, type Page } from "playwright-core";
import { preview } from "vite";

export type { Page };

export interface Site {
  readonly browser: Browser;
  readonly url: string;
  close(): Promise<void>;
}

const ROOT: string = fileURLToPath(new URL("..", import.meta.url));
export const BUILT_SITE: string = path.join(ROOT, "dist");
const NAMES: readonly string[] = ["chromium", "chromium-browser", "google-chrome"];

function isRunnable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function findChromium({ CHROMIUM, PATH = "" }: NodeJS.ProcessEnv = process.env): string {
  const onPath = NAMES.flatMap((name) => PATH.split(path.delimiter).map((folder) => path.join(folder, name)));
  const found = (CHROMIUM ? [CHROMIUM] : onPath).find(isRunnable);
  if (found) return found;
  throw new Error(
    `${CHROMIUM ? `CHROMIUM is ${CHROMIUM}, which cannot be run` : "Chromium is not on the PATH"}. Install it with "sudo apt-get update && sudo apt-get install -y chromium", or set CHROMIUM to its path.`,
  );
}

/** Serves the site on a free port of the loopback address, and starts a browser. */
export async function openSite(): Promise<Site> {
  if (!existsSync(path.join(BUILT_SITE, "index.html")))
    throw new Error('The demo is not built; run "npx pnpm@10 build".');
  const browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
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
