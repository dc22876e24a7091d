// Code that a test runs in its own process must not reach the developer's settings, workspace or backups.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const home = realpathSync(mkdtempSync(join(tmpdir(), 'notex-home-')));
process.env.NOTEX_HOME = home;
afterAll(() => rmSync(home, { recursive: true, force: true }));
