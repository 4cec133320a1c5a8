import type { RecordView } from '#reference';
import type { Member } from './entities/member.entity';
import type { SpanView } from './entities/span.entity';

export const SUMMARY_FIELDS = ['uci', 'lastName', 'firstName', 'middleName', 'birthDate', 'sex', 'pseudo'] as const;

export interface MemberSummary extends Pick<Member, (typeof SUMMARY_FIELDS)[number]> {
  /** The plan that covers the member today, if it is one that the caller may see. */
  plan: string | null;
}

/** The SSN is masked. */
export interface MemberView extends RecordView<Member> {
  /** Those in force that the caller may see, oldest first. */
  spans: SpanView[];
  /** The UCIs that were merged into this member. Each still names it. */
  aliases: string[];
}

export interface LikelyDuplicates {
  matches: MemberSummary[];
  /** A member outside the caller's board has the same name and birth date, or the same SSN. */
  atAnotherBoard: boolean;
}
