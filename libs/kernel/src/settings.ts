import { Refusal } from './refusal';

/** Settings from the environment. Services read theirs when constructed, so a bad one stops the start. */
export class Settings {
  constructor(private readonly values: Readonly<Record<string, string | undefined>>) {}

  optional(name: string): string | undefined {
    return this.values[name]?.trim() || undefined;
  }

  text(name: string, fallback: string, shape?: { pattern: RegExp; expected: string }): string {
    const value = this.optional(name) ?? fallback;
    if (shape && !shape.pattern.test(value)) throw badSetting(name, shape.expected);
    return value;
  }

  integer(name: string, fallback: number, min = 0, max = Number.MAX_SAFE_INTEGER): number {
    const value = Number(this.optional(name) ?? fallback);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
    throw badSetting(name, `a whole number ${range}`);
  }
}

export function badSetting(name: string, expected: string): Refusal {
  return new Refusal('BAD_SETTING', `The setting ${name} must be ${expected}.`, 'invalid');
}
