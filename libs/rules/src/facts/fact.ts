interface FactTypes {
  text: string;
  /** `YYYY-MM-DD`, so that two of them compare by size. */
  date: string;
  flag: boolean;
  number: number;
  /** Dollars, so that a threshold reads as staff would say it. */
  money: number;
  /** Of codes. It is empty, and not null, where there are none. */
  list: readonly string[];
}

/** The code sets that `inSet` and `notInSet` look in. */
export interface CodeSets {
  hasSet(name: string): boolean;
  /** With no date, on any day. */
  inSet(name: string, code: string, date?: string): boolean;
}

/** A fact's type and meaning. A list in place of the type gives the only values it can have. */
export type FactDescription = readonly [type: keyof FactTypes | readonly string[], meaning: string];

export type FactList = Record<string, FactDescription>;

/** Null stands for a fact that does not apply. It fails every comparison of size. */
export type FactsOf<List extends FactList> = {
  -readonly [Name in keyof List]:
    (List[Name][0] extends keyof FactTypes ? FactTypes[List[Name][0]] : List[Name][0][number]) | null;
};
