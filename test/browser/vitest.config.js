import { defineConfig } from 'vitest/config';

// Not built on the main configuration, whose projects would take the place of this `include`.
export default defineConfig({
  test: {
    include: ['test/browser/*.browser.ts'],
    globalSetup: 'test/fresh-cache.ts',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
