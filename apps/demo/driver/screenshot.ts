// Takes the picture for the documentation: pnpm --filter @x/demo screenshot
import { fileURLToPath } from "node:url";
import { openSite, type Page, type Site, settled } from "./site.js";

const site: Site = await openSite();
try {
  const page: Page = await site.browser.newPage({ viewport: { width: 1440, height: 1220 }, colorScheme: "dark" });
  await page.goto(`${site.url}#view=book`);
  await page.locator('[id="model.type"]').selectOption("usv");
  await page.getByRole("region", { name: "Curve file" }).getByText("Use the example").click();
  await settled(page);
  await page.getByLabel("Interpolation", { exact: true }).selectOption("monotone-convex");
  await page.getByRole("link", { name: "Explore" }).click();
  await page.getByLabel("Figure", { exact: true }).selectOption("greeks.convexity");
  await page.getByLabel("Field", { exact: true }).selectOption("instrument.fixedRate");
  await settled(page);
  await page.screenshot({ path: fileURLToPath(new URL("../../../docs/images/demo.png", import.meta.url)) });
} finally {
  await site.close();
}
