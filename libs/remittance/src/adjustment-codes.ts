/** Plain words for adjustment codes, by `legendKey`. */
export type Legend = Record<string, string>;

/** The group is left out, since a 4010 reversal replaces it. */
export function legendKey(code: string, remark?: string): string {
  return remark ? `${code} ${remark}` : code;
}

/** The remark for a submission of several lines, each of which we made a claim. */
export const SPLIT_BY_PAYER = 'MA15';
