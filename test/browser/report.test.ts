import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { CHROMIUM, launchBrowser } from "../../scripts/browser.ts";
import { DROP, sandbox } from "../cli/sandbox.ts";

const isWanted = CHROMIUM !== undefined || process.env.LIMBER_NEEDS_BROWSER !== undefined;
if (!isWanted) process.stderr.write("There is no chromium on the PATH, so the tests of the report are left out.\n");

const example = (name: string) => readFileSync(`examples/${name}.mbs`, "utf8").replace(/^expect .*/gm, "");

describe.runIf(isWanted)("the report in a browser", () => {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()), 60_000);
  afterAll(() => browser?.close(), 60_000);

  /** Runs a model and opens its report. The test fails on any error in the console, and on any other request. */
  async function open(model: string, { hasWebGl = true } = {}) {
    const box = sandbox({ "model.mbs": model });
    expect(box.mbs("run", "model.mbs", "--out", "out").status).toBe(0);
    const url = pathToFileURL(box.path("out/report.html")).href;
    const page = await browser.newPage({ viewport: { width: 420, height: 1200 } });
    const faults: string[] = [];
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => request.url() !== url && faults.push(request.url()));
    if (!hasWebGl) {
      await page.addInitScript(`{
        const { getContext } = HTMLCanvasElement.prototype;
        HTMLCanvasElement.prototype.getContext = function (kind) { return kind === "2d" ? getContext.call(this, kind) : null; };
      }`);
    }
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  }

  /** The canvas keeps its picture until the end of the task that drew it. */
  const pictureAt = (page, frame: number) =>
    page.getByLabel("Frame").evaluate((slider, value) => {
      slider.value = value;
      slider.dispatchEvent(new Event("input"));
      return document.querySelector<HTMLCanvasElement>(".scene canvas")!.toDataURL();
    }, frame);

  async function expectMotion(page, last: number) {
    const first = await pictureAt(page, 0);
    expect((await pictureAt(page, last)) === first).toBe(false);
    expect((await pictureAt(page, 0)) === first).toBe(true);
  }

  test("the belt moves, shows where it slips, and shares its cursor with the charts", async () => {
    const page = await open(example("belt-drive").replace("duration = 1 s", "duration = 0.05 s"));
    await expectMotion(page, 50);
    const byTension = await pictureAt(page, 30);
    expect(await page.locator(".scene-legend").textContent()).toContain("tension [N]");
    expect(await page.locator(".u-legend").first().textContent()).toContain("0.03 s");
    await page.getByLabel("Colour").selectOption("slip");
    expect(await page.locator(".scene-legend").textContent()).toContain("stick");
    expect((await pictureAt(page, 30)) === byTension).toBe(false);
    await page.locator(".u-over").first().hover();
    expect(await page.locator("output").textContent()).toBe("t = 0.025 s");
    await page.getByLabel("Spectrum").first().check();
    expect(await page.locator(".u-legend:visible").first().textContent()).toContain("frequency");
  });

  test("the tank moves, coloured by its pressure", async () => {
    const short = example("sloshing-tank").replace("run_time = 1 s", "run_time = 0.1 s");
    const page = await open(short.replace("[4, 1, 4]", "[1, 1, 1]"));
    await expectMotion(page, 10);
    expect(await page.locator(".scene-legend").textContent()).toContain("pressure [Pa]");
  });

  test("without WebGL the charts work, and markup in a title is text", async () => {
    const title = "</script><img src=x><b>&amp;";
    const page = await open(DROP.replace("Drop", title), { hasWebGl: false });
    expect(await page.locator("h1").textContent()).toBe(title);
    expect(await page.locator("img, b").count()).toBe(0);
    expect(await page.locator(".scene").textContent()).toContain("no WebGL");
    await page.locator(".u-over").hover();
    expect(await page.locator(".u-legend").textContent()).toContain("-1.25 m");
  });
});
