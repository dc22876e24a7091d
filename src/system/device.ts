import { hostname } from 'node:os';
import { ownFile } from './directories.js';
import { readRemembered } from './json-file.js';

/** The setting `deviceName`, or else the host's name. Read by itself, so that a write need not load all the settings. */
export function deviceName(): string {
  const { deviceName: chosen } = readRemembered(ownFile('config', 'config.json'));
  return (typeof chosen === 'string' && chosen.trim()) || hostname();
}
