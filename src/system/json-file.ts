import { existsSync, mkdirSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describeError } from '../i18n/describe-error.js';
import { NotexError } from '../model/errors.js';

export type JsonObject = Readonly<Record<string, unknown>>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function asObject(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

export function asList(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

export function asStrings(value: unknown): string[] {
  return asList(value).filter((item) => typeof item === 'string');
}

export function asNumber(value: unknown, otherwise: number): number {
  return typeof value === 'number' && Number.isFinite(value) ? value : otherwise;
}

function parseWritten(text: string): unknown {
  try {
    return JSON.parse(text.trimEnd() || '{}');
  } catch (error) {
    const [, cause, position] = /^(.*) in JSON at position (\d+)/.exec(describeError(error)) ?? [];
    if (cause === undefined) throw error;
    throw new NotexError('unreadable', 'line {line}: {cause}.', {
      line: text.slice(0, Number(position)).split('\n').length,
      cause,
    });
  }
}

/** A file that people write by hand, in whatever editor. One that is not there counts as empty. */
export function readObject(path: string): JsonObject {
  if (!existsSync(path)) return {};
  try {
    const bytes = readFileSync(path);
    const parsed = parseWritten(bytes.toString(bytes[0] === 0xff ? 'utf16le' : 'utf8').replace(/^\ufeff/, ''));
    if (isObject(parsed)) return parsed;
    throw new NotexError('unreadable', 'It must hold one object in braces.');
  } catch (error) {
    throw new NotexError('unreadable', '{path} cannot be read: {cause}', { path, cause: describeError(error) });
  }
}

/** A file that only remembers things counts as empty when it is missing or damaged. */
export function readRemembered(path: string): JsonObject {
  try {
    return asObject(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return {};
  }
}

/** Replaces the file in one step, so that a crash leaves the old content or the new. A symbolic link stays one. */
export function writeJson(path: string, value: unknown, indent = 0): void {
  const target = existsSync(path) ? realpathSync(path) : path;
  const partial = `${target}.${process.pid}.tmp`;
  mkdirSync(dirname(target), { recursive: true, mode: 0o700 });
  try {
    writeFileSync(partial, `${JSON.stringify(value, null, indent)}\n`, { mode: 0o600 });
    renameSync(partial, target);
  } catch (error) {
    rmSync(partial, { force: true });
    throw error;
  }
}
