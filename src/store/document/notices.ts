/** Gives the text when it is shown, since a document is opened before the language is known. */
export type Notice = () => string;

/** What the user must be told about a document, though no call has failed. Each notice is handed out once. */
export class Notices {
  private readonly waiting: Notice[] = [];
  private listener: (() => void) | undefined;

  get isEmpty(): boolean {
    return this.waiting.length === 0;
  }

  add(...notices: readonly Notice[]): void {
    this.waiting.push(...notices);
    if (!this.isEmpty) this.listener?.();
  }

  /** The texts that have not been taken yet, oldest first. */
  take(): string[] {
    return this.waiting.splice(0).map((notice) => notice());
  }

  /** Calls `listener` whenever there is something to take, and so perhaps at once. */
  listen(listener: () => void): void {
    this.listener = listener;
    this.add();
  }
}
