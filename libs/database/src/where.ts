/** Anything but undefined. */
type Value = NonNullable<unknown> | null;

/** Collects the conditions of a query with their values, which never enter the SQL text. */
export class Where {
  readonly values: unknown[] = [];
  private readonly conditions: string[] = [];

  /** Gives the placeholder for a value. */
  bind(value: Value): string {
    if (value === undefined) throw new Error('A condition is missing a value');
    return `$${this.values.push(value)}`;
  }

  /** Each `?` takes the next value. A missing value throws: dropping the condition could drop the caller's scope. */
  and(condition: string, ...values: Value[]): this {
    const [first = '', ...rest] = condition.split('?');
    if (rest.length !== values.length) throw new Error(`The condition ${condition} was given ${values.length} values`);
    const bound = rest.map((text, at) => this.bind(values[at] as Value) + text);
    this.conditions.push(`(${first}${bound.join('')})`);
    return this;
  }

  /** A filter that the caller may leave unused. Every `?` takes its one value, so it cannot hold a scope as well. */
  andIfGiven(condition: string, value: Value | undefined): this {
    return value === undefined ? this : this.andEach(condition, value);
  }

  /** A caller's board or provider, which every `?` takes. Null is no limit; a missing one throws. */
  andWithin(condition: string, limit: string | null): this {
    return limit === null ? this : this.andEach(condition, limit);
  }

  /** Where the page before ended, as `cursorKey` gives it: empty on the first page. */
  andPast(condition: string, key: readonly Value[]): this {
    return key.length === 0 ? this : this.and(condition, ...key);
  }

  get sql(): string {
    return this.conditions.join(' AND ') || 'true';
  }

  private andEach(condition: string, value: Value): this {
    return this.and(condition, ...Array<Value>(condition.split('?').length - 1).fill(value));
  }
}
