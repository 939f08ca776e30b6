import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { CHROMIUM, launchBrowser } from "../../scripts/browser.ts";
import { formatQuantity } from "../../viewer/format.ts";
import { DROP, sandbox } from "../cli/sandbox.ts";
import { startStudio } from "../cli/studio-server.ts";

const isWanted = CHROMIUM !== undefined || process.env.LIMBER_NEEDS_BROWSER !== undefined;
if (!isWanted) process.stderr.write("There is no chromium on the PATH, so the tests of the studio are left out.\n");

const PARTS = `material rubber: elastic { E = 200 MPa; nu = 0.3; density = 2000 kg/m^3 }
section square: rectangle { width = 20 mm; height = 20 mm }
element cable: ancf_cable { material = rubber; section = square }
`;
const CABLE = `model "Cable" { space = planar; gravity = [0, -9.81] m/s^2 }
include "parts/cable.mbs"
param L = 2 m
body rope: beam { element = cable; path = line([0, 0], [L, 0]); divisions = 4 }
joint pivot: revolute { on = rope.start }
analysis swing: dynamic { duration = 0.3 s; step = 5 ms }
`;
const MARKUP = "<img src=x onerror=alert(1)>";

async function run(page) {
  await page.click("#run");
  await page.getByText("Finished in").waitFor();
  return page.locator(".table td").allTextContents();
}

describe.runIf(isWanted)("the studio in a browser", () => {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()), 60_000);
  afterAll(() => browser?.close(), 60_000);

  /** The test fails on any error in the console, and on any request beyond the address. */
  async function open(url: string) {
    const page = await browser.newPage({ viewport: { width: 820, height: 500 } });
    const faults: string[] = [];
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.context().on("request", (sent) => {
      if (!sent.url().startsWith(url) && !sent.url().startsWith("blob:")) faults.push(sent.url());
    });
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    await page.getByText("The undeformed model.").waitFor();
    return page;
  }

  test("marks a mistake, helps to mend it, gives the numbers of the command, and saves", async () => {
    const box = sandbox({ "cable.mbs": CABLE, "parts/cable.mbs": PARTS });
    const page = await open(await startStudio(box, "cable.mbs"));
    await page.focus(".cm-content");
    await page.keyboard.press("Control+End");
    await page.keyboard.insertText("output tip = position(rope.en)");
    await page.locator(".cm-lintRange-error").waitFor();
    expect(await page.textContent("#problems")).toContain("Line 7");
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.press("Control+Space");
    await page.locator(".cm-completionLabel", { hasText: /^end$/ }).click();
    await page.locator(".cm-lintRange-error").waitFor({ state: "detached" });
    await page.locator(".cm-line span", { hasText: "revolute" }).hover();
    expect(await page.textContent(".hover")).toMatch(/joint/);

    await page.reload();
    await page.getByLabel("L", { exact: true }).fill("150 kg");
    await page.getByText("The setting of L:").waitFor();
    await page.getByLabel("L", { exact: true }).fill("150 cm");
    const cells = await run(page);
    await page.click("#save");
    await page.getByText("Saved cable.mbs.").waitFor();
    const saved = `${CABLE}output tip = position(rope.end)`;
    expect(box.read("cable.mbs")).toBe(saved);
    const { outputs } = JSON.parse(box.mbs("run", "cable.mbs", "--json", "--set", "L=150 cm").stdout).analyses.swing;
    expect(cells).toEqual(["time", "0.3 s", "tip", formatQuantity(outputs.tip.at(-1), "m")]);

    box.write("cable.mbs", `# elsewhere\n${saved}`);
    await page.click("#save");
    await page.getByText("changed on disk").waitFor();
    expect(box.read("cable.mbs")).toContain("elsewhere");
    await page.click("#revert");
    await page.getByText("# elsewhere").waitFor();
  });

  test("runs and cancels from a file, without isolation, and shows markup as text", async () => {
    const name = `${MARKUP}.mbs`;
    const box = sandbox({
      [name]: `# </script><!--<script>${MARKUP}\n${DROP.replace(/^output.*/m, 'include "outputs.mbs"')}`,
      "outputs.mbs": "output place = position(stone.center)",
    });
    expect(box.mbs("studio", name, "--build", "site").status).toBe(0);
    const page = await open(pathToFileURL(box.path("site/index.html")).href);
    expect(await page.evaluate("crossOriginIsolated")).toBe(false);
    expect(await page.textContent("#models option:checked")).toBe(name);
    expect(await page.locator("img[src=x]").count()).toBe(0);
    expect(await run(page)).toEqual(["time", "1 s", "place", "[0, -5] m"]);

    await page.getByLabel("T", { exact: true }).fill("1e7 s");
    await page.click("#run");
    await page.getByText(/^fall: \d+%/).waitFor();
    await page.click("#run");
    await page.getByText("Cancelled after").waitFor();
    expect(await page.locator(".table td").count()).toBe(4);

    await page.selectOption("#models", "Examples/belt-drive.mbs");
    await page.getByLabel("mu", { exact: true }).waitFor();
    await page.getByText("The undeformed model.").waitFor();
  });
});
