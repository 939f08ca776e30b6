/** Makes the pictures of the README from the reports of two examples. It needs a build, and Chromium on the PATH. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchBrowser } from "./browser.ts";

const PICTURES = [
  { name: "belt", example: "belt-drive", frame: 30, width: 560 },
  { name: "tank", example: "sloshing-tank", frame: 70, width: 400 },
];
const BARE = ".scene { --scene-height: 290px; padding-bottom: 8px } .scene > .scene-row { display: none }";

const [command = "dist/mbs.js"] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "limber-pictures-"));
const browser = await launchBrowser();
try {
  for (const { name, example, frame, width } of PICTURES) {
    const out = join(folder, name);
    execFileSync(process.execPath, [command, "run", `examples/${example}.mbs`, "--out", out]);
    const page = await browser.newPage({ viewport: { width, height: 900 } });
    await page.goto(pathToFileURL(join(out, "report.html")).href);
    await page.getByLabel("Frame").fill(String(frame));
    await page.getByLabel("Flat").evaluate((flat: HTMLInputElement) => flat.checked && flat.click());
    await page.addStyleTag({ content: BARE });
    await page.locator(".scene").screenshot({ path: `docs/images/${name}.png` });
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
