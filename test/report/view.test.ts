import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { viewResults } from '../../dist/index.js';
import { scratchFiles } from '../images/volume.js';

const save = scratchFiles();
let viewer;

beforeAll(async () => {
  save('results/a b#.vti', '0123456789');
  save('results-old/notes.txt', 'private');
  symlinkSync(save('results-old/notes.txt'), save('results/link.txt'));
  viewer = await viewResults(save('results'));
});
afterAll(() => viewer.close());

/** Sends the path as it is. `fetch` would resolve its dots first. */
async function ask(path, options = {}) {
  const [response] = await once(request(viewer.url, { path, ...options }).end(), 'response');
  return [response.statusCode, await text(response)];
}

test("serves the page, the folder's files, and parts of them", async () => {
  expect(viewer.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await ask('/')).toEqual([200, expect.stringMatching('viewer.js')]);
  expect(await ask('/listing.json')).toEqual([200, '{"files":["a b#.vti"],"hasReport":false}']);
  expect(await ask('/files/a%20b%23.vti', { headers: { range: 'bytes=7-99' } })).toEqual([206, '789']);
});

test.each([
  ['/../results-old/notes.txt', 403],
  ['/files/../results-old/notes.txt', 403],
  ['/files/%2e%2e%2fresults-old%2fnotes.txt', 403],
  ['/files/..\\results-old\\notes.txt', 403],
  ['/files/link.txt', 403],
  ['/files/absent', 404],
  ['/files/%00', 404],
  ['/files/%', 404],
])('refuses %s', async (path, status) => {
  expect(await ask(path)).toEqual([status, expect.not.stringMatching('private')]);
});

test('refuses another host name, and any writing', async () => {
  expect((await ask('/', { headers: { host: 'elsewhere.test' } }))[0]).toBe(403);
  expect((await ask('/files/new', { method: 'PUT' }))[0]).toBe(405);
});

test('says what is wrong with the folder or the port', async () => {
  await expect(viewResults(save('absent'))).rejects.toThrow('no such file');
  await expect(viewResults(save('results-old'))).rejects.toThrow('--out');
  await expect(viewResults(save('results'), { port: Number(new URL(viewer.url).port) })).rejects.toThrow('in use');
});

test('the command prints its address, and keeps serving', async () => {
  const command = spawn(process.execPath, ['dist/cli.js', 'view', save('results')]);
  onTestFinished(() => void command.kill());
  const [address] = await once(command.stdout, 'data');
  expect((await fetch(String(address).trim())).status).toBe(200);
});
