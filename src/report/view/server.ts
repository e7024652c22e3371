import { createReadStream, realpathSync, statSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { extname, join, sep } from 'node:path';
import { pipeline } from 'node:stream';
import { packageFile } from '../../base/package.js';
import { listingOf } from './listing.js';

const PAGE = new Map([
  ['/', 'index.html'],
  ['/viewer.js', 'viewer.js'],
  ['/viewer.css', 'viewer.css'],
]);

const MEDIA_TYPES: Record<string, string | undefined> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.csv': 'text/csv; charset=utf-8',
};

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain' }).end(`${reason}\n`);
}

/** Sends a file, or the one range of it that the request names. */
function send(request: IncomingMessage, response: ServerResponse, path: string): void {
  const stats = statSync(path);
  if (!stats.isFile()) return refuse(response, 404, 'That is not a file.');
  const range = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? '');
  const start = Number(range?.[1] ?? 0);
  const end = Math.min(Number(range?.[2] || Infinity), stats.size - 1);
  if (range && start > end) return refuse(response, 416, 'The file is shorter than that.');
  response.writeHead(range ? 206 : 200, {
    'Content-Type': MEDIA_TYPES[extname(path)] ?? 'application/octet-stream',
    'Content-Length': end + 1 - start,
    ...(range && { 'Content-Range': `bytes ${start}-${end}/${stats.size}` }),
  });
  if (request.method === 'HEAD' || stats.size === 0) response.end();
  else pipeline(createReadStream(path, { start, end }), response, () => undefined);
}

function answer(folder: string, request: IncomingMessage, response: ServerResponse): void {
  // A page from elsewhere could point a name of its own at this address.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host ?? '')) {
    return refuse(response, 403, 'The viewer answers only as 127.0.0.1 or localhost.');
  }
  if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(response, 405, 'The viewer only reads.');
  const route = decodeURIComponent((request.url ?? '').split('?')[0]);
  if (route.split(/[/\\]/).includes('..')) return refuse(response, 403, 'That lies outside the folder.');
  const page = PAGE.get(route);
  if (page) return send(request, response, packageFile(`dist/viewer/${page}`));
  if (route === '/listing.json') {
    const listing = JSON.stringify(listingOf(folder));
    return void response.writeHead(200, { 'Content-Type': 'application/json' }).end(listing);
  }
  if (!route.startsWith('/files/')) return refuse(response, 404, 'There is no such page.');
  // A link within the folder may lead out of it.
  const path = realpathSync(join(folder, route.slice('/files/'.length)));
  if (!path.startsWith(join(folder, sep))) return refuse(response, 403, 'That lies outside the folder.');
  send(request, response, path);
}

/** Serves the viewer, and under /files/ what the folder holds. */
export function viewServer(folder: string): Server {
  const root = realpathSync(folder);
  return createServer((request, response) => {
    response.setHeader('Cache-Control', 'no-store').setHeader('X-Content-Type-Options', 'nosniff');
    response.setHeader('Cross-Origin-Resource-Policy', 'same-origin');
    try {
      answer(root, request, response);
    } catch {
      refuse(response, 404, 'There is no such file.');
    }
  });
}
