// `node bench.js FILE QUESTION` times the built page in Chromium, from the choice of the question
// to its verdict on the screen. Each run has a fresh page, so nothing is compiled ahead.

import { argv } from "node:process";
import { chromium } from "@playwright/test";
import { preview } from "vite";
import { executablePath } from "./chromium.js";

const RUNS = 5;

const [file, ...question] = argv.slice(2);
const server = await preview({ configFile: `${import.meta.dirname}/vite.config.ts` });
const browser = await chromium.launch({ executablePath });
const times = [];
while (times.length < RUNS) {
  const page = await browser.newPage();
  await page.goto(server.resolvedUrls.local[0]);
  await page.locator("body[data-ready]").waitFor();
  await page.locator("#file").setInputFiles(file);
  await page.locator("table.grid").waitFor();
  times.push(await page.locator("#questions").evaluate(secondsToAnswer, question.join(" ")));
  await page.close();
}
await browser.close();
await server.close();
console.log(JSON.stringify({ seconds: times.sort((x, y) => x - y)[RUNS >> 1] }));

async function secondsToAnswer(list, question) {
  const start = performance.now();
  list.value = question;
  list.onchange();
  while (!document.querySelector(".verdict")) await new Promise(requestAnimationFrame);
  return (performance.now() - start) / 1000;
}
