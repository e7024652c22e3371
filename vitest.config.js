import { defineConfig } from 'vitest/config';

/** These replace modules. All other files of a worker share theirs, which are then loaded and compiled once. */
const MOCKING = ['test/macro/size.test.ts', 'test/release/promises.test.ts', 'test/files/stores.test.ts'];

/** `npm test` leaves these out, and `npm run test:slow` runs them. */
const tags = [{ name: 'slow', description: 'Takes more than about a second.' }];

const common = { tags, testTimeout: 120_000, hookTimeout: 120_000, maxWorkers: '100%', unstubEnvs: true };

export default defineConfig({
  test: {
    globalSetup: 'test/fresh-cache.ts',
    projects: [
      { test: { ...common, name: 'shared', include: ['test/**/*.test.ts'], exclude: MOCKING, isolate: false } },
      { test: { ...common, name: 'mocking', include: MOCKING } },
    ],
  },
});
