/** How an amount is reported on the 835: group, reason and remark codes. */
export interface Adjustment {
  group: 'CO' | 'PR' | 'OA' | 'PI';
  code: string;
  remark?: string;
}

export type ReasonAction = 'hold' | 'correct' | 'deny' | 'reverse';

/** What a reason means to the program, which never names a code itself. */
export type ReasonRole =
  | 'duplicate'
  | 'straggler'
  | 'wrongClient'
  | 'wrongDate'
  | 'noResponse'
  | 'eligibility'
  | 'repricing'
  | 'chosenPlan'
  | 'replacement'
  | 'void'
  | 'stateRejection';

export interface ReasonDefinition {
  /** One that starts with `xxx` stands for its `MCD` and `NON` forms. */
  code: string;
  meaning: string;
  /** What staff may give it for. */
  actions?: ReasonAction[];
  /** The value that a correction with this reason must change. */
  corrects?: 'billed' | 'units' | 'procedure' | 'modifiers' | 'otherPaid' | 'place' | 'diagnoses';
  role?: ReasonRole;
  adjustment?: Adjustment;
  /** Other adjustments, which a rule picks by name. */
  variants?: Record<string, Adjustment>;
}

export interface Reason extends ReasonDefinition {
  /** The only funding that it fits, if there is one. */
  funding: 'MCD' | 'NON' | null;
}

/** The adjustments for the steps from billed to net that have no reason code. */
export type AmountAdjustments = Record<
  'aboveRate' | 'zeroRate' | 'otherCarrier' | 'deductible' | 'copay' | 'withhold' | 'fullWithhold',
  Adjustment
>;

const FUNDINGS = ['MCD', 'NON'] as const;

export function codeForFunding(code: string, funding: string): string {
  return code.replace(/^xxx/, funding);
}

/** The code that stands for both of its funding's forms. */
export function codeForAnyFunding(code: string): string {
  return code.replace(/^(MCD|NON)/, 'xxx');
}

export function expandReasons(definitions: readonly ReasonDefinition[]): Reason[] {
  return definitions
    .flatMap((reason) =>
      reason.code.startsWith('xxx')
        ? FUNDINGS.map((funding) => ({ ...reason, code: codeForFunding(reason.code, funding) }))
        : [reason],
    )
    .map((reason) => ({ ...reason, funding: FUNDINGS.find((funding) => reason.code.startsWith(funding)) ?? null }));
}
