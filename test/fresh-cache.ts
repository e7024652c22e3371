// Tests neither read the user's cache nor write to it.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), 'interstice-cache-'));
  process.env.INTERSTICE_CACHE = folder;
  // Node would read these certificates at the start of every command that a test runs.
  delete process.env.NODE_EXTRA_CA_CERTS;
  return () => rmSync(folder, { recursive: true });
}
