// A newcomer's jobs, in a browser.

import { readFileSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { expect, test, type Page } from "@playwright/test";
import { table, text } from "./requests";

const PASTED =
  "\tstocks\tbonds\tgold\r\nstocks\t1\t0.9\t0.1\r\nbonds\t0.9\t1\t0.9\r\ngold\t0.1\t0.9\t1\r\n";

const press = (page: Page, name: string) => page.getByRole("button", { name }).click();
const clipboard = (page: Page) => page.evaluate(() => navigator.clipboard.readText());
const ask = (page: Page, name: string) => page.getByLabel("All questions").selectOption(name);

async function paste(page: Page, content: string) {
  await page.evaluate((content) => navigator.clipboard.writeText(content), content);
  await page.locator("#text").selectText();
  await page.keyboard.press("ControlOrMeta+V");
}

async function downloaded(page: Page, name: string) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return readFileSync(await download.path(), "utf8");
}

let problems: string[];

test.beforeEach(async ({ page, context, baseURL }) => {
  problems = [];
  context.on("request", (request) => {
    if (!request.url().startsWith(baseURL!)) problems.push(request.url());
  });
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  await page.goto("/");
  await page.locator("body[data-ready]").waitFor();
});

test.afterEach(() => expect(problems).toEqual([]));

test("a table from a spreadsheet is refused, repaired and taken back", async ({ page }) => {
  await paste(page, PASTED);
  await expect(page.getByRole("rowheader")).toHaveText(["stocks", "bonds", "gold"]);
  await press(page, "Is it a valid covariance matrix?");
  await expect(page.locator(".verdict")).toContainText("No:");
  await expect(page.locator("td.witness")).toHaveCount(9);
  await expect(page.getByLabel("The command")).toHaveText("posmat psd matrix.txt");

  await press(page, "Repair it");
  await expect(page.locator("td.change")).toHaveCount(6);
  await expect(page.locator("#answer img")).toBeVisible();
  expect(await downloaded(page, "Download CSV")).toMatch(/"gold"\n"stocks",1,0.7696/);
  expect(JSON.parse(await downloaded(page, "Download JSON")).holds).toBe(true);
  await press(page, "Copy for a spreadsheet");
  await expect(page.getByRole("status")).toContainText("Copied");

  await paste(page, await clipboard(page));
  await press(page, "Is it a valid covariance matrix?");
  await expect(page.locator(".verdict")).toContainText("Yes:");
});

test("a proof is downloaded, and checked", async ({ page }) => {
  await paste(page, "[2 1; 1 2]");
  await ask(page, "psd");
  await paste(page, await downloaded(page, "Download proof"));
  await ask(page, "verify");
  await expect(page.locator(".verdict")).toContainText(
    "Proved: the matrix is positive semidefinite",
  );
});

test("a witness is marked where its entries stand in the input", async ({ page }) => {
  await paste(page, ",c,a,b\na,0,1,2\nb,0,2,1\nc,7,0,0\n");
  await ask(page, "psd");
  await expect(page.locator("td.witness")).toHaveText(["1", "2", "2", "1"]);
});

test("a chain from R is suggested, and takes options", async ({ page }) => {
  await paste(page, "matrix(c(0.9, 0.5, 0.1, 0.5), 2)");
  await press(page, "Markov chain");
  await page.getByText("Options", { exact: true }).click();
  await page.getByLabel(/^exact/).check();
  await expect(page.locator("#answer")).toContainText("5/6");
  await expect(page.getByLabel("Python")).toHaveText('posmat.markov("matrix.txt", exact=True)');
});

test("a dropped file outlives a reload, and a wrong guess is corrected", async ({ page }) => {
  const dataTransfer = await page.evaluateHandle(() => {
    const [transfer, content] = [new DataTransfer(), "\ufeff2020,2021\n1,2\n3,4\n"];
    transfer.items.add(new File([Uint16Array.from(content, (c) => c.charCodeAt(0))], "years.csv"));
    return transfer;
  });
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await page.getByText("Read wrongly?").click();
  await page.getByLabel(/^header/).selectOption("no");
  await expect(page.locator("#read")).toContainText("3 × 2");
  await page.getByLabel(/^header/).selectOption("yes");
  await page.reload();
  await expect(page.getByRole("columnheader")).toHaveText(["2020", "2021"]);
});

test("an error points at its cell, and the input is never lost", async ({ page }) => {
  const input = "1 2 3\n5..5 4 6\n7 8 9";
  await paste(page, input);
  await expect(page.locator(".error")).toContainText("Line 2, column 1");
  await press(page, "Go to this cell");
  await page.keyboard.type("-5");
  await ask(page, "perron");
  await expect(page.locator("td.fault")).toHaveText("-5");

  await page.getByLabel("Examples").selectOption({ index: 1 });
  await page.locator("#text").press("Space");
  await page.getByLabel("Examples").selectOption({ index: 2 });
  await page.reload();
  await press(page, "Bring my input back");
  await press(page, "Bring my input back");
  await expect(page.locator("#text")).toHaveValue(input.replace("5..5", "-5"));
});

test("a second input outlives another question", async ({ page }) => {
  await paste(page, "1 1\n1 2");
  await ask(page, "tn solve");
  await page.locator("#needed-controls textarea").fill("-1 2");
  await ask(page, "psd");
  await ask(page, "tn solve");
  await expect(page.locator("#needed-controls textarea")).toHaveValue("-1 2");
});

test("long work shows progress and is cancelled", async ({ page }) => {
  await paste(page, text(table(38, 38, (i, j) => (i === j ? 40 : ((i * 7 + j * j) % 5) - 2))));
  await ask(page, "minors summary");
  await expect(page.locator("#progress")).toHaveAttribute("value", /\d/);
  await press(page, "Cancel");
  await expect(page.locator("#answer")).toContainText("Cancelled.");
  await ask(page, "minors all");
  await expect(page.locator("#answer")).toContainText("too large for a browser");
  await ask(page, "minors check");
  await expect(page.locator(".verdict")).toContainText("Yes:");
});

test("a link holds the question, and labels stay text", async ({ page, context }) => {
  const label = "<img src=x onerror=alert(1)>";
  await paste(page, `,${label},=1+1\n${label},0.5,0.5\n=1+1,0.25,0.75\n`);
  await ask(page, "show");
  await press(page, "Copy for a spreadsheet");
  await expect.poll(() => clipboard(page)).toContain("\t'=1+1\n");
  await press(page, "Markov chain");
  await press(page, "Copy a link");
  await expect(page.getByRole("status")).toContainText("link");

  const other = await context.newPage();
  await other.goto(await clipboard(page));
  await expect(other.locator("#answer")).toContainText(label);
  await expect(other.locator("img[src=x]")).toHaveCount(0);
  await other.goto("/#matrix=1+0.5%0A0.5+0.2");
  await expect(other.locator(".error")).toContainText("damaged");
});

test("the keyboard alone gets an answer", async ({ page }) => {
  await page.keyboard.press("Tab");
  await page.keyboard.type("[2 1; 1 3]");
  const suggestion = page.getByRole("button", { name: "covariance" });
  await suggestion.waitFor();
  for (let k = 0; k < 5; k++) await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await expect(page.locator(".verdict")).toContainText("Yes:");
  await expect(suggestion).toBeFocused();
});

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
] as const) {
  test(`each example is answered, accessibly, in ${colorScheme} at ${width} px`, async ({
    page,
  }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    const examples = page.getByLabel("Examples");
    for (let index = 1; index < (await examples.locator("option").count()); index++) {
      await examples.selectOption({ index });
      await expect(page.locator(".verdict")).toBeVisible();
      await page.locator("details").evaluateAll((all) => all.forEach((one) => (one.open = true)));
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
      expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
    }
  });
}
