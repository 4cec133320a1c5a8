/** Collects the conditions of a query with their values, which never enter the SQL text. */
export class Where {
  readonly values: unknown[] = [];
  private readonly conditions: string[] = [];

  /** Gives the placeholder for a value. */
  bind(value: unknown): string {
    return `$${this.values.push(value)}`;
  }

  /** Each `?` takes the next value. The condition is left out when a value is undefined: an unused filter. */
  and(condition: string, ...values: unknown[]): this {
    if (values.includes(undefined)) return this;
    let next = 0;
    this.conditions.push(`(${condition.replace(/\?/g, () => this.bind(values[next++]))})`);
    return this;
  }

  get sql(): string {
    return this.conditions.join(' AND ') || 'true';
  }
}
