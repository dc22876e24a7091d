import { resolve } from 'node:path';
import * as v from 'valibot';
import { codeOf, describeError } from '../../i18n/describe-error.js';
import { NotexError } from '../../model/errors.js';
import type { NoteId } from '../../model/note/note.js';
import { Cancelled, Progress } from '../../model/progress.js';
import type { InputRules } from '../input/note.js';
import { resolveReference } from '../input/references.js';
import { noteJson, type NoteJson } from '../json.js';
import type { Revision } from '../notes.js';
import { keepBackup, type Urgency } from '../recovery/backup.js';
import type { Document } from '../workspace.js';
import type { NotexDocument, OpenOptions, WorkOptions } from './types.js';

/** An option that may be left out, for each of these schemas. */
export function optional<const Entries extends v.ObjectEntries>(entries: Entries) {
  return v.partial(v.strictObject(entries));
}

export const WORK = { signal: v.instance(AbortSignal), onProgress: v.function() };
export const TEXTS = v.array(v.string());

/** Checks an argument, since callers in JavaScript have no compiler to do it. `name` is for the message. */
export function checked<Schema extends v.GenericSchema>(
  name: string,
  schema: Schema,
  value: unknown,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value);
  if (result.success) return result.output;
  // A misspelled key also makes the right one seem to be missing.
  const issue = result.issues.find(({ expected }) => expected === 'never') ?? result.issues[0];
  const argument = [name, v.getDotPath(issue) ?? []].flat().join('.');
  throw issue.expected === 'never'
    ? new NotexError('invalid', 'There is no {argument}.', { argument })
    : new NotexError('invalid', '{argument} is wrong. {cause}', { argument, cause: `${issue.message}.` });
}

export const text = (name: string, value: unknown): string => checked(name, v.string(), value);

/** An empty path would mean the current folder. */
export const pathArgument = (name: string, value: unknown): string =>
  resolve(checked(name, v.pipe(v.string(), v.nonEmpty()), value));

export function asNotexError(error: unknown): NotexError {
  if (error instanceof NotexError) return error;
  return new NotexError(codeOf(error), '{cause}', { cause: describeError(error) }, { cause: error });
}

/** Runs `work` with a progress that reports to the caller, and that their signal cancels. */
export async function withProgress<Result>(
  { signal, onProgress }: WorkOptions,
  work: (progress: Progress) => Result | Promise<Result>,
): Promise<Result> {
  if (signal?.aborted) throw new Cancelled();
  const progress = new Progress(({ done, total, waitingFor }) => onProgress?.({ done, total, waitingFor }));
  const cancel = () => progress.cancel();
  signal?.addEventListener('abort', cancel);
  try {
    return await work(progress);
  } catch (error) {
    throw asNotexError(error);
  } finally {
    signal?.removeEventListener('abort', cancel);
  }
}

/** The documents behind the objects that callers hold. */
export const handles = new Map<NotexDocument, Handle>();

/** The part of a library document that its topics share: running calls, and reading their arguments. */
export class Handle {
  readonly rules: InputRules;
  private readonly calls = new Set<Promise<unknown>>();
  private isClosed = false;

  constructor(
    readonly document: Document,
    { dateOrder = 'dmy', onWarning }: OpenOptions,
  ) {
    this.rules = { dateOrder, warn: (line) => onWarning?.(line) };
    // Afterwards, so that a failure of the caller's function does not look like one of the work under way.
    document.notices.listen(() => queueMicrotask(() => document.notices.take().forEach((line) => onWarning?.(line))));
  }

  requireOpen(): void {
    if (this.isClosed) throw new NotexError('document-closed', '{name} has been closed.', { name: this.document.name });
  }

  /** Runs one call of the library. `more` are the options that it takes beside the common ones. */
  async call<const Entries extends v.ObjectEntries, Result>(
    given: WorkOptions | undefined,
    more: Entries,
    work: (
      progress: Progress,
      options: v.InferOutput<ReturnType<typeof optional<Entries>>>,
    ) => Result | Promise<Result>,
  ): Promise<Result> {
    this.requireOpen();
    checked('options', optional({ ...more, ...WORK }), given ?? {});
    const running = withProgress(given ?? {}, (progress) => {
      this.document.followFile();
      return work(progress, (given ?? {}) as Parameters<typeof work>[1]);
    }).finally(() => this.keepBackup('erased'));
    this.calls.add(running);
    try {
      return await running;
    } finally {
      this.calls.delete(running);
    }
  }

  /** Runs a call that only reads, on one unchanging state. */
  read<Result>(work: () => Result): Promise<Result> {
    return this.call(undefined, {}, () => this.document.readAtOnce(work));
  }

  id(reference: unknown, name = 'ref'): NoteId {
    return resolveReference(this.document, text(name, reference));
  }

  note(id: NoteId, version?: Revision): NoteJson {
    return this.document.readAtOnce(() => noteJson(this.document, id, version));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.allSettled(this.calls);
    await this.document.whenIdle();
    await this.keepBackup('due');
    this.document.keyring.clear();
    this.document.close();
  }

  private async keepBackup(urgency: Urgency): Promise<void> {
    for (const warning of await keepBackup(this.document, urgency, new Progress())) this.rules.warn(warning);
  }
}

/** An argument that is another open document. */
export const OTHER = v.custom<NotexDocument>((value) => handles.has(value as NotexDocument), 'It is no open document');

export function handleOf(other: NotexDocument): Handle {
  return handles.get(checked('document', OTHER, other)) as Handle;
}

/** This document and those of the option `also`, each once. */
export function withOthers({ document }: Handle, also: readonly NotexDocument[] = []): Document[] {
  const all = [document, ...also.map((other) => handleOf(other).document)];
  return all.filter(({ path }, index) => all.findIndex((each) => each.path === path) === index);
}
