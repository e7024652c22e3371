import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    globalSetup: 'test/fresh-cache.ts',
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    maxWorkers: '100%',
  },
});
