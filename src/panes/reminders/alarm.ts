import { ownFile } from '../../system/directories.js';
import { readRemembered, writeJson } from '../../system/json-file.js';

const file = () => ownFile('state', 'alarm.json');

/** When the alarm rings; null while it is off. It belongs to this machine, and outlasts a restart. */
export function readAlarm(): number | null {
  const { at } = readRemembered(file());
  return typeof at === 'number' && at > 0 && at < Date.UTC(9999, 0) ? at : null;
}

export function writeAlarm(at: number | null): void {
  writeJson(file(), { at });
}
