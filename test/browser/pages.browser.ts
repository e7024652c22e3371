// npm run test:browser. It needs Chromium, on the PATH or named by CHROMIUM, and leaves what it saw in screenshots/.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { decode } from 'fast-png';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { computeCell, solveCase, validateCase, viewResults } from '../../dist/index.js';
import { AWKWARD_NAMES } from '../awkward-names.js';
import { scratchFiles } from '../images/volume.js';

const save = scratchFiles();
const description = AWKWARD_NAMES[0];
let browser, page, faults;

beforeAll(async () => {
  const solids = [{ shape: 'ellipse', center: [0.5, 0.5], semiAxes: [0.4, 0.2], angle: 45 }];
  await computeCell({ description, length: '0.5 mm', solids }, { out: save('ellipse') });
  await computeCell('cells/spheres-simple-cubic.json', { out: save('spheres'), tol: 0.05 });
  await solveCase('examples/water.yaml', { out: save('lid') });
  const box = {
    domain: { x: [0, 1], y: [0, 1], z: [0, 1], periodic: ['x', 'y'] },
    fluid: { viscosity: 1, force: [8, 0, 0] },
    method: { resolution: 4 },
  };
  await solveCase(box, { out: save('box') });
  await validateCase('examples/double-lid-ellipses.yaml', { out: save('laws'), sections: [0.2], tol: 0.01 });
  const executablePath = execFileSync('which', [process.env.CHROMIUM ?? 'chromium'], { encoding: 'utf8' }).trim();
  // WebGL in software, for a machine without graphics.
  browser = await chromium.launch({ executablePath, args: ['--enable-unsafe-swiftshader'] });
});
afterAll(() => browser?.close());

beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1200, height: 760 } });
  page.setDefaultTimeout(90_000);
  faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on(
    'request',
    (request) => /^(file:|data:|blob:|http:\/\/127\.0\.0\.1:)/.test(request.url()) || faults.push(request.url()),
  );
});
afterEach(async ({ task }) => {
  await page.screenshot({ path: `screenshots/${task.name.replace(/\W+/g, '-')}.png`, fullPage: true });
  await page.close();
  expect(faults).toEqual([]);
});

/** The share of an element's pixels that are neither white, grey nor black. */
const colouredShare = async (selector) => colouredShareOf(await page.locator(selector).screenshot());

function colouredShareOf(png) {
  const { data, channels, width, height } = decode(png);
  let count = 0;
  for (let at = 0; at < data.length; at += channels) {
    const rgb = [data[at], data[at + 1], data[at + 2]];
    count += Number(Math.max(...rgb) - Math.min(...rgb) > 40);
  }
  return count / (width * height);
}

async function openReport(name) {
  await page.context().setOffline(true);
  await page.goto(pathToFileURL(save(`${name}/report.html`)).href);
}

const settled = () => page.locator('#status:empty').waitFor({ state: 'attached' });

const annotations = () => page.getAttribute('#annotations', 'aria-label');

async function openViewer(name) {
  const viewer = await viewResults(save(name));
  onTestFinished(viewer.close);
  await page.goto(viewer.url);
  await settled();
}

async function expectRedrawing(act) {
  const before = await page.locator('#view').screenshot();
  await act();
  await settled();
  expect(before.equals(await page.locator('#view').screenshot())).toBe(false);
}

test('the report of a cell', async () => {
  await openReport('ellipse');
  expect(await page.textContent('header p')).toBe(description);
  expect(await colouredShare('#flow-x > svg')).toBeGreaterThan(0.3);
  for (const chart of ['boundary-layer', 'tensor']) {
    expect(await colouredShare(`#${chart} > svg`), chart).toBeGreaterThan(0.001);
  }
  await page.click('#openfoam summary');
  await page.click('#openfoam button');
  await page.locator('#openfoam button', { hasText: /Copied|Selected/ }).waitFor();
  expect(await page.evaluate('getSelection().toString()')).toMatch(/<\/script><b>.*DarcyForchheimer/s);
});

test('the report of a 3D cell shows it without WebGL', async () => {
  await openReport('spheres');
  expect(await page.locator('canvas').count()).toBe(0);
  expect(await colouredShare('#sample > svg')).toBeGreaterThan(0.03);
});

test('the report of a solve', async () => {
  await openReport('lid');
  expect(await colouredShare('#speed > svg')).toBeGreaterThan(0.4);
  expect(await colouredShare('#profile-1-velocity > svg')).toBeGreaterThan(0.001);
});

test('the report of a validation', async () => {
  await openReport('laws');
  expect(await page.textContent('table')).toMatch(/generalized.*beavers-joseph/s);
  expect(await page.textContent('.conclusion')).toMatch(/^Use the \S+ law/);
  expect(await page.isVisible('#section-1-u')).toBe(false);
  for (const summary of await page.$$('section summary')) await summary.click();
  for (const chart of [
    'ranking',
    'resolved-speed',
    'law-pressure',
    'difference-speed',
    'error-alpha',
    'section-1-u',
    'section-1-p-interface',
    'section-1-v-error',
  ]) {
    expect(await colouredShare(`#${chart} > svg`), chart).toBeGreaterThan(0.001);
  }
});

test('the viewer in 2D', async () => {
  await openViewer('ellipse');
  expect(await colouredShare('#view')).toBeGreaterThan(0.4);
  await expectRedrawing(() => page.uncheck('#streamlines'));
  await expectRedrawing(() => page.selectOption('#field', 'pressure_y'));
  expect(await annotations()).toMatch('pressure_y / |∇p| (mm) over x (mm), y (mm), on a linear scale');
  await expectRedrawing(() => page.selectOption('#file', 'boundary-layer.vtu'));
});

test('the viewer on a case with units, and the picture that it saves', async () => {
  await openViewer('lid');
  expect(await annotations()).toMatch(
    /^velocity: speed \(mm\/s\) over x \(mm\), y \(mm\), on a logarithmic scale: .*10⁻⁴/,
  );
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save')]);
  expect(download.suggestedFilename()).toBe('flow-velocity-speed.png');
  await download.saveAs('screenshots/saved.png');
  const png = readFileSync('screenshots/saved.png');
  expect(colouredShareOf(png)).toBeGreaterThan(0.4);

  // Down one column of the map, black marks its top, the interface half way, and the x axis.
  const { data, channels, width, height } = decode(png);
  expect(width).toBe(2 * (await page.locator('#view').boundingBox()).width);
  const isBlack = (row) => [0, 1, 2].every((k) => data[channels * (row * width + Math.round(0.4 * width)) + k] < 60);
  const rows = Array.from({ length: height - 100 }, (_, row) => row).filter(isBlack);
  const places = rows.map((row) => (row - rows[0]) / (rows.at(-1) - rows[0]));
  expect(places.some((place) => Math.abs(place - 0.505) < 0.01)).toBe(true);
});

test('the viewer in 3D', async () => {
  await openViewer('spheres');
  expect(await colouredShare('#view')).toBeGreaterThan(0.1);
  await expectRedrawing(() => page.fill('#slice-y', '20'));
  await expectRedrawing(() => page.fill('#surface', '1'));
  await expectRedrawing(() => page.selectOption('#field', 'velocity_z: speed'));
});

test('the viewer on a 3D mesh', async () => {
  await openViewer('box');
  expect(await colouredShare('#view')).toBeGreaterThan(0.1);
  // Poiseuille flow, u = 4 z (1 − z)
  expect(await annotations()).toMatch(/z \(case units\), on a logarithmic scale/);
  await page.uncheck('#logarithmic');
  await settled();
  expect(await annotations()).toMatch(/linear scale: 0, 0.2, 0.4, 0.6, 0.8(, 1)?$/);
  await expectRedrawing(() => page.fill('#slice-x', '20'));
  await expectRedrawing(() => page.uncheck('#streamlines'));
});
