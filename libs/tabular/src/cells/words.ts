import { unique } from '#kernel';
import { BadCell, type CellType } from './cell-type';

export function text(maxLength = 200): CellType<string> {
  return {
    read: (value) => (value.length > maxLength ? new BadCell(`is longer than ${maxLength} characters`) : value),
    write: (value) => value,
  };
}

/** One of a few words, in any case. `synonyms` are other ways to say them, in lower case. */
export function oneOf<const Word extends string>(
  words: readonly Word[],
  synonyms: Record<string, NoInfer<Word>> = {},
): CellType<Word> {
  const byText = new Map([...words.map((word) => [word.toLowerCase(), word] as const), ...Object.entries(synonyms)]);
  const refused = new BadCell(`is not ${words.slice(0, -1).join(', ')} or ${words.at(-1)}`);
  return {
    choices: words,
    read: (value) => byText.get(value.toLowerCase().replace(/\.0*$/, '')) ?? refused,
    write: (value) => value,
  };
}

const yesOrNo = oneOf(['yes', 'no'], {
  y: 'yes',
  true: 'yes',
  t: 'yes',
  1: 'yes',
  n: 'no',
  false: 'no',
  f: 'no',
  0: 'no',
});

export const yesNo: CellType<boolean> = {
  kind: 'flag',
  read(value, context) {
    const word = yesOrNo.read(value, context);
    return word instanceof BadCell ? word : word === 'yes';
  },
  write: (value) => (value ? 'yes' : 'no'),
};

export const state: CellType<string> = {
  read(value) {
    const letters = value.toUpperCase().replaceAll('.', '');
    return /^[A-Z]{2}$/.test(letters) ? letters : new BadCell('is not a state code of two letters, like OH');
  },
  write: (value) => value,
};

/** Items separated by spaces, commas or semicolons. A repeated one counts once. */
export function listOf<T extends string>(item: CellType<T>): CellType<T[]> {
  return {
    kind: 'list',
    read(value, context) {
      const items: T[] = [];
      for (const part of value.split(/[ ,;]+/).filter(Boolean)) {
        const read = item.read(part, context);
        if (read instanceof BadCell) return new BadCell(`has an item that ${read.reason}`);
        items.push(read);
      }
      return items.length > 0 ? unique(items) : new BadCell('has no items');
    },
    write: (values) => values.map((value) => item.write(value)).join(' '),
  };
}
