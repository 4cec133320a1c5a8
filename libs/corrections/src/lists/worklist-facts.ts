import { type CalendarDate, daysBetween } from '#kernel';
import type { RuleSet, WORKLISTS } from '#rules';
import type { Notice } from '../batch/guard';

export type Worklist = (typeof WORKLISTS)[number];

/** The worklists that the rules put a claim on. */
export async function worklistsFor(
  heldSince: CalendarDate | null,
  latest: Notice | undefined,
  today: CalendarDate,
  rules: RuleSet,
  { duplicateFreed = false, conflictChanged = false } = {},
): Promise<Worklist[]> {
  // A form that was answered before this hold began was about something else.
  const notice = latest?.answeredOn && heldSince && latest.answeredOn < heldSince ? undefined : latest;
  const fired = await rules.run('worklist', {
    held: heldSince !== null,
    daysHeld: heldSince === null ? null : daysBetween(heldSince, today),
    noticeSent: !!notice?.sentOn,
    daysSinceNotice: notice?.sentOn ? daysBetween(notice.sentOn, today) : null,
    answerOnFile: !!notice?.answeredOn,
    duplicateFreed,
    conflictChanged,
  });
  return fired.map((rule) => rule.event.params.worklist);
}
