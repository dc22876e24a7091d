/** A cache that forgets what was used longest ago. */
export class Recent<Value> {
  private readonly values = new Map<string, Value>();

  constructor(private readonly most: number) {}

  get(key: string): Value | undefined {
    const value = this.values.get(key);
    return value === undefined ? undefined : this.set(key, value);
  }

  /** Those in `spared` stay, even past the limit. */
  set(key: string, value: Value, spared?: { has(key: string): boolean }): Value {
    this.values.delete(key);
    for (const old of this.values.keys()) {
      if (this.values.size < this.most) break;
      if (!spared?.has(old)) this.values.delete(old);
    }
    this.values.set(key, value);
    return value;
  }
}
