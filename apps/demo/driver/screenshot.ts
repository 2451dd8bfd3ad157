// Takes the picture for the documentation: pnpm --filter @x/demo screenshot
import { fileURLToPath } from "node:url";
import { openSite, type Page, type Site, settled } from "./site.js";

const site: Site = await openSite();
try {
  const page: Page = await site.browser.newPage({ viewport: { width: 1440, height: 1640 }, colorScheme: "dark" });
  page.setDefaultTimeout(120_000);
  await page.goto(site.url);
  await settled(page);
  await page.screenshot({ path: fileURLToPath(new URL("../../../docs/images/demo.png", import.meta.url)) });
} finally {
  await site.close();
}
