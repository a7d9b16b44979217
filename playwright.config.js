import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tests/support/browser.js";

export default defineConfig({
  testDir: "tests",
  testMatch: "*.spec.js",
  globalSetup: "./tests/support/global-setup.js",
  forbidOnly: Boolean(process.env.CI),
  fullyParallel: true,
  workers: 2,
  reporter: "list",
  use: {
    baseURL: process.env.STABILITY_EXPLORER_URL,
    launchOptions,
    screenshot: "only-on-failure",
  },
});
