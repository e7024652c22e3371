import { defineConfig } from 'vitest/config';
import shared from '../../vitest.config.js';

export default defineConfig({ test: { ...shared.test, include: ['test/browser/*.browser.ts'], hookTimeout: 120_000 } });
