import type { ReadinessFinding, Setup } from './finding';

/** A board's members whose coverage has not ended. */
export interface Enrolled {
  board: string;
  lackingMedicaidId: number;
}

function nothingYet(board: string | null, code: string, what: string, kinds: string): ReadinessFinding {
  return {
    code,
    severity: 'problem',
    board,
    subject: board === null ? 'Every board' : `Board ${board}`,
    message: `There is no ${what}, so no claim can be paid.`,
    remedy: `Import ${kinds}. "claimboard init FOLDER --starter" writes samples.`,
  };
}

export function* boardFindings(
  { catalog, boards, plans, contracts }: Setup,
  enrolled: ReadonlyMap<string, Enrolled>,
): Generator<ReadinessFinding> {
  if (boards.length === 0) yield nothingYet(null, 'NO_BOARDS', 'board', 'boards');
  if (catalog.rows.procedures.length === 0) yield nothingYet(null, 'NO_PROCEDURES', 'procedure', 'procedures');
  for (const board of boards) {
    if (!plans.some((plan) => plan.board === board)) yield nothingYet(board, 'NO_PLANS', 'plan', 'plans');
    if (!contracts.some((contract) => (contract.board ?? board) === board))
      yield nothingYet(board, 'NO_CONTRACTS', 'contract in force', 'providers, contracts and rates');
    if (!enrolled.has(board)) yield nothingYet(board, 'NO_MEMBERS', 'covered member', 'members and eligibility');
    const about = { board, subject: `Board ${board}` };
    const lacking = enrolled.get(board)?.lackingMedicaidId ?? 0;
    if (lacking > 0) {
      yield {
        ...about,
        code: 'NO_MEDICAID_ID',
        severity: 'problem',
        message: `${lacking} of its members on a Medicaid plan ${lacking === 1 ? 'has' : 'have'} no Medicaid id. The board pays their claims and cannot send them to the state.`,
        remedy: 'Export eligibility, fill in medicaid_id, and import it again.',
      };
    }
    if (catalog.board(board).finalizeAfterDays === 0) {
      yield {
        ...about,
        code: 'NO_TIME_TO_REVIEW',
        severity: 'notice',
        message: 'A claim can be finalized on the day that it arrives, before staff have looked at it.',
        remedy: 'After the trial, set finalize_after_days in boards to 7 or so.',
      };
    }
  }
}
