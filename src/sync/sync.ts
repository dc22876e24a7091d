import { resolve } from 'node:path';
import { describeError } from '../i18n/describe-error.js';
import { errorCode, UserError } from '../model/errors.js';
import type { Progress } from '../model/progress.js';
import type { Document } from '../store/document.js';
import { wipeTraces } from '../store/erasure.js';
import { Absorber } from '../store/exchange/incoming.js';
import { Ledger, readSyncState } from '../store/exchange/ledger.js';
import { SyncFolder } from './folder.js';
import { FolderKeys } from './keys.js';
import { absorbNewPacks, reviewKnownPacks, type Exchange } from './receive.js';
import { send } from './send.js';

export interface SyncOptions {
  /** By default, the one that the document last synced through. */
  readonly folder?: string | undefined;
  /** Fills a folder that has been emptied. */
  readonly reset?: boolean;
}

/** Counts of notes. */
export interface SyncResult {
  readonly sent: number;
  readonly received: number;
  readonly conflicts: number;
  /** Something has not arrived, or not whole. All else has been taken in and sent, but this is no success. */
  readonly isIncomplete: boolean;
}

/** Looks at the folder, and agrees with it on a key. Throws, before anything is changed, if it is not fit to sync with. */
async function meet(document: Document, { folder: named, reset }: SyncOptions, progress: Progress): Promise<Exchange> {
  const { name, path, password, sql } = document;
  const before = readSyncState(document);
  const shared = named === undefined ? before?.folder : resolve(named);
  if (shared === undefined)
    throw new UserError('{name} has no sync folder yet. Name one: "notex sync FOLDER".', { name });
  const folder = new SyncFolder(shared, name, path);
  const ledger = new Ledger(sql);
  const lastSeen = before?.folder === shared && before.name === name ? before.marker : '';
  const files = folder.listPacks();
  let marker = folder.readMarker();
  if (reset && (files.size === 0 || !marker?.trimEnd().endsWith('}'))) marker = null;

  if (!reset && lastSeen !== '' && files.size === 0 && (marker === null || ledger.packs.length > 0)) {
    throw new UserError(
      'The sync folder {path} is empty, though it held this document. Mount it; or, to fill it again from here, use "notex sync --reset".',
      { path: folder.path },
    );
  }
  if (!reset && marker === null && files.size > 0) {
    throw new UserError(
      'The sync folder {path} has no marker yet, so it is only half there. Wait for it, or use "notex sync --reset".',
      { path: folder.path },
    );
  }
  const keys = new FolderKeys(password, before?.keys ?? '[]');
  const agreed = await keys.agree(marker, lastSeen);
  if (lastSeen === '') ledger.startAfresh(shared, name);
  if (agreed !== marker) folder.writeMarker(agreed);
  ledger.noteMarker(agreed, keys.save());
  folder.clearPartial();
  return { folder, files, keys, ledger, progress };
}

async function exchangeWith(document: Document, options: SyncOptions, progress: Progress): Promise<SyncResult> {
  const { exchange, intake, unread } = await document.changeInSteps(null, async (change) => {
    const met = await meet(document, options, progress);
    const absorber = new Absorber(change, met.ledger, progress);
    reviewKnownPacks(met);
    const failed = await absorbNewPacks(met, absorber);
    return { exchange: met, unread: failed, intake: await absorber.finish() };
  });
  const isIncomplete = unread + intake.waiting > 0;
  const sent = await document.changeInSteps(null, async ({ sql, time }) => {
    const count = await send(sql, exchange);
    if (!isIncomplete) exchange.ledger.noteSuccess(time);
    return count;
  });
  await wipeTraces(document, progress);
  return { sent, received: intake.received, conflicts: intake.conflicts, isIncomplete };
}

/** Takes in what the folder has, merges, and writes what it lacks. Stopped at any point, it finishes on the next run. */
export async function syncDocument(document: Document, options: SyncOptions, progress: Progress): Promise<SyncResult> {
  try {
    return await exchangeWith(document, options, progress);
  } catch (error) {
    const code = errorCode(error);
    if (!/^E[A-Z]+$/.test(code)) throw error;
    const cause = describeError(error).replace(/\.?$/, '.');
    throw ['ENOSPC', 'EDQUOT'].includes(code)
      ? new UserError('The sync folder is full. Make room there, and sync again. Nothing is lost.')
      : new UserError('The sync folder cannot be used. {cause} Mend that, and sync again. Nothing is lost.', { cause });
  }
}
