import { defineConfig } from "@playwright/test";
import { executablePath } from "./chromium.js";

export default defineConfig({
  testDir: "tests",
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: "line",
  webServer: { command: "npm run serve -- --port 4917 --strictPort", port: 4917 },
  use: {
    baseURL: "http://127.0.0.1:4917",
    permissions: ["clipboard-read", "clipboard-write"],
    launchOptions: { executablePath },
  },
});
