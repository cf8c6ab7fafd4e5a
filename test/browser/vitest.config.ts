import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/browser/**/*.test.ts"],
    globalSetup: ["test/browser/support/worker.ts"],
    // One Chromium at a time: each is several processes.
    fileParallelism: false,
    // If the page is broken outright, every test would otherwise wait out its timeout.
    bail: 3,
    reporters: ["verbose"],
    testTimeout: 90_000,
    hookTimeout: 90_000,
    expect: { poll: { timeout: 20_000 } },
  },
});
