import { t } from '../i18n/translate.js';
import { NotexError } from '../model/errors.js';
import { terminalToAsk } from './output.js';

export type PasswordOption = 'password-file' | 'note-password-file' | 'new-password-file' | 'to-password-file';

const input = () => import('./password-input.js');

/** Where one run of a command gets its passwords: from the files that its options name, or else from the user. */
export class Passwords {
  /** A file may be a pipe, which can be read only once. */
  private readonly read = new Map<string, string>();

  constructor(private readonly values: Readonly<Record<string, unknown>>) {}

  /** Whether to ask for a password that the command can do without. */
  get isConversation(): boolean {
    return terminalToAsk() !== undefined && !this.values.json;
  }

  has(option: PasswordOption): boolean {
    return this.filesOf(option).length > 0;
  }

  /** What is in the files, without asking. */
  async given(option: PasswordOption): Promise<string[]> {
    const passwords: string[] = [];
    for (const file of this.filesOf(option)) {
      const password = this.read.get(file) ?? (await (await input()).readPasswordFile(file));
      this.read.set(file, password);
      passwords.push(password);
    }
    return passwords;
  }

  /** `name` is that of the note or document. Without a terminal, the error points at `option`. */
  async ask(name: string, option: PasswordOption, question = t('Password for "{name}": ', { name })): Promise<string> {
    const terminal = terminalToAsk();
    if (!terminal) {
      throw new NotexError(
        'password-needed',
        '"{name}" is encrypted. Give its password with --{option}, or run this on a terminal.',
        {
          name,
          option,
        },
      );
    }
    const [password = ''] = await (await input()).askInSecret(terminal, [question]);
    return password;
  }

  /** A new password: from `option`, else from `fallback`, else typed twice. */
  async choose(name: string, option: PasswordOption, fallback = option): Promise<string> {
    const [given] = await this.given(this.has(option) ? option : fallback);
    if (given !== undefined) return given;
    const terminal = terminalToAsk();
    if (!terminal) {
      throw new NotexError(
        'password-needed',
        'Give the new password for "{name}" with --{option}, or run this on a terminal.',
        {
          name,
          option: fallback,
        },
      );
    }
    const questions = [t('New password for "{name}": ', { name }), t('The same again: ')];
    const [first = '', second] = await (await input()).askInSecret(terminal, questions);
    if (first !== second) throw new NotexError('invalid', 'The two passwords differ. Nothing was changed.');
    return first;
  }

  private filesOf(option: PasswordOption): string[] {
    return [this.values[option]].flat().filter((file) => typeof file === 'string');
  }
}
