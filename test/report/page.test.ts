import { pathToFileURL } from "node:url";
import { afterAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { launchChromium, NO_CHROMIUM, REPORT_READY } from "../../scripts/chromium.ts";
import { IMPORTS, report, ring, star } from "./support.ts";

const browser = await launchChromium();
afterAll(() => browser?.close());
beforeEach(({ skip }) => skip(!browser, NO_CHROMIUM));

/** The test fails if the page logs, throws, opens a dialog or asks for anything but itself. */
async function open({ file }, options = {}) {
  const page = await browser.newPage({ offline: true, viewport: { width: 1280, height: 900 }, ...options });
  const url = pathToFileURL(file).href;
  const trouble = [];
  for (const event of ["console", "pageerror", "dialog"]) page.on(event, (what) => trouble.push(`${event}: ${what}`));
  page.on("request", (request) => request.url() === url || trouble.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(trouble).toEqual([]);
  });
  await page.goto(url);
  await page.waitForSelector(REPORT_READY);
  return page;
}

const view = (page) => expect.poll(() => page.textContent("#view"), { timeout: 30_000 });

/** A point of the timeline, by its shares of the time axis and of the lanes. */
async function point(page, x, y) {
  const box = await page.locator("#lanes").boundingBox();
  return [box.x + 48 + x * (box.width - 48), box.y + 22 + y * (box.height - 22)];
}

async function tipAt(page, x, y) {
  await page.mouse.move(...(await point(page, x, y)));
  return page.innerText("#tooltip");
}

/** Rank 0 computes for 4 s, and then its message takes 4 s. */
const handOver = () =>
  report(
    `${IMPORTS}const data = new Uint8Array(4e6 - 16);
if (rank === 0) await compute(4e9);
if (rank === 0) await world.send(data, 1);
else await world.recv(data, 0);`,
    { np: 2, flags: ["-bandwidth", "1MBps", "-latency", "0", "--cfg=network/model:CM02"] },
  );

test("the wheel, the pointer, the keys and the buttons move the timeline", async () => {
  const page = await open(handOver());
  await view(page).toBe("0 s to 8 s");
  await page.press("#lanes", "+");
  await view(page).toBe("2 s to 6 s");
  await page.press("#lanes", "ArrowRight");
  await view(page).toBe("2.8 s to 6.8 s");
  await page.click("#zoom-reset");
  await view(page).toBe("0 s to 8 s");
  await page.mouse.move(...(await point(page, 0.5, 0.5)));
  await page.mouse.wheel(0, -400);
  await view(page).toMatch(/^(3|2\.99\d|3\.00\d) s to (5|4\.99\d|5\.00\d) s/);
  await page.mouse.down();
  await page.mouse.move(...(await point(page, 0, 0.5)));
  await page.mouse.up();
  await view(page).toMatch(/^(4|3\.99\d|4\.00\d) s to/);
});

test("tooltips give the state, the message and the source line", async () => {
  const page = await open(handOver());
  expect(await tipAt(page, 0.25, 0.25)).toMatch(/Rank 0 on node-0\n.*computing\n4 s at app\.ts:3\n.*await compute/);
  expect(await tipAt(page, 0.25, 0.75)).toMatch(
    /waiting\n8 s in recv at app\.ts:5\nelse await world\.recv\(data, 0\);/,
  );
  expect(await tipAt(page, 0.6, 0.75)).toContain("transferring");
  expect(await tipAt(page, 0.75, 0.5)).toMatch(/from rank 0 to rank 1\n4 MB in 4 s\nsent by send at app\.ts:4/);
  await page.hover("#cells", { position: { x: 300, y: 80 } });
  expect(await page.innerText("#tooltip")).toBe("From rank 0 to rank 1\n4 MB in 1 message");
  expect(await page.locator(".aggregated").count()).toBe(0);
  expect(await page.innerText("#links tbody tr")).toMatch(/50%\s+1 MB\/s\s+0 s\s+4 MB/);
});

test.each(["light", "dark"])("lanes are painted by state in %s mode", async (colorScheme) => {
  const page = await open(handOver(), { colorScheme });
  await page.uncheck("#show-path");
  const painted = (x, y) =>
    page.$eval(
      "#lanes",
      (canvas, [x, y]) => {
        const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
        copy.drawImage(canvas, 0, 0);
        const pixel = copy.getImageData(48 + x * (canvas.width - 48), 22 + y * 60, 1, 1).data;
        return `#${[...pixel.slice(0, 3)].map((value) => value.toString(16).padStart(2, "0")).join("")}`;
      },
      [x, y],
    );
  const style = (name) => page.evaluate((name) => getComputedStyle(document.body).getPropertyValue(`--${name}`), name);
  await expect.poll(() => painted(0.25, 0.25)).toBe((await style("compute")).trim());
  expect(await painted(0.25, 0.75)).toBe((await style("waiting")).trim());
  expect(await painted(0.6, 0.75)).toBe((await style("transfer")).trim());
});

test("names from the user's files stay text", async () => {
  const name = `</script><img src=x onerror="alert(1)">&amp;'<!--`;
  const inXml = name.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  const source = ring({ bytes: 1e6 }).replace("size, 0);", "size, 0); // </script><b>");
  const platform = star({ name: inXml, link: `link ${inXml}`, bandwidth: "1MBps" });
  const page = await open(report(source, { platform, args: [`</title>${name}`] }));
  expect(await page.title()).toContain(`</title>${name}`);
  expect(await page.innerText("h1")).toContain(`Link link ${name} holds`);
  expect(await page.innerText("#sites")).toContain("// </script><b>");
  await page.uncheck("#show-messages");
  await expect.poll(() => tipAt(page, 0.5, 4.5 / 6)).toContain(`Rank 4 on ${name}`);
  expect(await page.locator("img").count()).toBe(0);
});

test("a large run is aggregated, and says so", async () => {
  const run = report(ring({ flops: "1e6 * (1 + rank % 3)", rounds: 260 }), { np: 1024 });
  expect(run.page.length).toBeLessThan(4e6);
  const page = await open(run);
  expect(await page.innerText("#timeline")).toMatch(
    /Short events are merged.*sample of [\d,]+ of the 266,240 messages/,
  );
  expect(await page.innerText("#matrix")).toContain("sums 8 ranks");
  await view(page).toMatch(/zoom in to see/);
  for (const key of "++++]]]]") await page.press("#lanes", key);
  await view(page).not.toMatch(/zoom in to see/);
});

test("a deadlock at time 0 gives a page that works", async () => {
  const page = await open(report(`${IMPORTS}await world.recvValue();`, { np: 2 }));
  await page.press("#lanes", "+");
  expect(await tipAt(page, 0.5, 0.25)).toContain("Rank 0");
  expect(await page.innerText("body")).not.toMatch(/NaN|undefined|Infinity/);
});
