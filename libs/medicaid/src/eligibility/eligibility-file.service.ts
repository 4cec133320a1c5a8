import { Injectable } from '@nestjs/common';
import { Any, LessThan } from 'typeorm';
import { type Actor, AuditService } from '#access';
import { DatabaseService } from '#database';
import { Clock, forbidden, groupBy, inBatches, type Progress, unique } from '#kernel';
import { EnrollmentService, identityKey, MemberMatchService } from '#membership';
import { type Finding, Findings, streamTable, type TableSource } from '#tabular';
import { STATE_ELIGIBILITY, StateEligibilityEntity } from '../entities/state-eligibility.entity';
import { StateSettingsService } from '../state-settings.service';
import { ELIGIBILITY_FILE, matchStateRecord, type StateRecord, type StateRecordMatch } from './match';

const ROWS_IN_A_BATCH = 2000;
const MOST_LISTED = 100;

/** Held while the state's records, or what staff decided about them, change. */
export const ELIGIBILITY_LOCK = "the state's eligibility";

/** `rows` is the sum of the four after it. */
export interface ControlTotals {
  file: string;
  preview: boolean;
  rows: number;
  matched: number;
  /** Rows that need a person to say which member they are about. */
  doubtful: number;
  notMembers: number;
  unreadable: number;
  /** The first of what is wrong with the unreadable rows. */
  problems: Finding[];
  warnings: Finding[];
}

export interface EligibilityOptions {
  preview?: boolean | undefined;
  progress?: Progress | undefined;
}

/** Matches the state's eligibility file to members. It changes no member: `MemberFixService` does, when staff accept. */
@Injectable()
export class EligibilityFileService {
  constructor(
    private readonly database: DatabaseService,
    private readonly clock: Clock,
    private readonly audit: AuditService,
    private readonly memberMatches: MemberMatchService,
    private readonly enrollments: EnrollmentService,
    private readonly settings: StateSettingsService,
  ) {}

  /** A file replaces all that earlier ones said of each Medicaid id that it lists, and leaves the other ids alone. */
  async import(actor: Actor, source: TableSource, options: EligibilityOptions = {}): Promise<ControlTotals> {
    const { preview = false, progress } = options;
    if (actor.board !== null || actor.upi !== null) {
      throw forbidden("The state's file is matched against every board's members, so it needs statewide access.");
    }
    const work = async (): Promise<ControlTotals> => {
      await this.database.lock(ELIGIBILITY_LOCK);
      const { load } = await this.database.one<{ load: number }>(`SELECT nextval('state_eligibility_loads') AS load`);
      const findings = new Findings(source.name);
      const rows = streamTable(source, ELIGIBILITY_FILE, findings, { today: this.clock.today() });
      let read = 0;
      for await (const batch of inBatches(rows, ROWS_IN_A_BATCH)) {
        await this.store(
          load,
          batch.map((row) => row.values),
        );
        read += batch.length;
        progress?.(read, undefined, 'Matching');
      }
      // A few bad rows are the state's to fix, and must not hold up the rest. A file that is bad throughout is refused.
      if (read === 0 || findings.problemCount > findings.problems.length) findings.refuseIfBad();
      const unreadable = unique(findings.problems.map((problem) => problem.row)).length;
      const { matched, doubtful } = await this.conclude(load);
      const totals = { rows: read + unreadable, matched, doubtful, notMembers: read - matched - doubtful, unreadable };
      await this.audit.record(actor, { action: 'medicaid.eligibility', subject: source.name, details: totals });
      const [problems, warnings] = [findings.problems.slice(0, MOST_LISTED), findings.warnings.slice(0, MOST_LISTED)];
      return { file: source.name, preview, ...totals, problems, warnings };
    };
    return preview ? this.database.rehearse(work) : this.database.transaction(work);
  }

  private async store(load: number, records: StateRecord[]): Promise<void> {
    const ids = unique(records.map((record) => record.medicaidId));
    const links = await this.database.query<{ medicaidId: string; uci: string; samePerson: boolean | null }>(
      `SELECT medicaid_id, uci, NULL AS same_person FROM span_rows WHERE in_force AND medicaid_id = ANY($1)
       UNION SELECT medicaid_id, kept_uci, same_person FROM state_matches JOIN member_rows USING (uci) WHERE medicaid_id = ANY($1)`,
      [ids],
    );
    const byIdentity = await this.memberMatches.matches({ board: null, upi: null }, records);
    const withSsn = await this.memberMatches.withSsns(records.flatMap((record) => record.ssn ?? []));
    const found = [...links, ...[...byIdentity.values()].flat()].map(({ uci }) => uci);
    const members = await this.enrollments.load(unique([...found, ...withSsn]));
    const bySsn = groupBy(members.values(), (member) => member.ssn);
    const byId = groupBy(links, (link) => link.medicaidId);

    const rows = records.flatMap((record): StateEligibilityEntity[] => {
      const { medicaidId, lastName, firstName, birthDate, ssn, from, to } = record;
      const own = byId.get(medicaidId) ?? [];
      const alike = [...own, ...(byIdentity.get(identityKey(record)) ?? []), ...((ssn && bySsn.get(ssn)) || [])];
      const candidates = unique(alike.map(({ uci }) => uci))
        .filter((uci) => !own.some((link) => link.uci === uci && link.samePerson === false))
        .flatMap((uci) => members.get(uci) ?? [])
        .filter((member) => !member.pseudo);
      if (candidates.length === 0) return [];
      const chosen = own.find((link) => link.samePerson)?.uci;
      const { uci, doubt }: StateRecordMatch = chosen
        ? { uci: chosen, doubt: null }
        : matchStateRecord(record, candidates, this.settings.medicaidIdCheck);
      const ucis = candidates.map((member) => member.uci).sort();
      const ssnEnding = ssn?.slice(-4) ?? null;
      return [{ load, medicaidId, lastName, firstName, birthDate, ssnEnding, from, to, uci, doubt, candidates: ucis }];
    });
    await this.database.repository(StateEligibilityEntity).delete({ medicaidId: Any(ids), load: LessThan(load) });
    await this.database.copy(STATE_ELIGIBILITY, rows);
  }

  /** What only the whole file shows: two ids for one member. */
  private async conclude(load: number): Promise<{ matched: number; doubtful: number }> {
    await this.database.execute(
      `UPDATE state_eligibility record SET uci = NULL, doubt = 'TWO_IDS', candidates = ARRAY[uci]
       WHERE EXISTS (SELECT FROM state_eligibility other WHERE uci = record.uci AND medicaid_id <> record.medicaid_id
           AND daterange(from_date, to_date, '[]') && daterange(record.from_date, record.to_date, '[]') OFFSET 0)
         AND NOT EXISTS (SELECT FROM state_matches WHERE medicaid_id = record.medicaid_id AND same_person)`,
    );
    const sql = 'SELECT count(uci) AS matched, count(doubt) AS doubtful FROM state_eligibility WHERE load = $1';
    return this.database.one(sql, [load]);
  }
}
