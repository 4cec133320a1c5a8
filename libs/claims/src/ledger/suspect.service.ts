import { Injectable } from '@nestjs/common';
import { DatabaseService } from '#database';
import { getOrAdd } from '#kernel';
import { type Claim, LIVE_SQL } from '../claim';
import { LEDGER_COLUMNS } from './claim-columns';
import type { Subject } from './subject';

interface Probe extends Record<'control' | 'provider' | 'first_day' | 'last_day', string> {
  file: number | null;
}

/** Finds the claims that a line may repeat although they need not be its own member's. They are read, never changed. */
@Injectable()
export class SuspectService {
  constructor(private readonly database: DatabaseService) {}

  /** The provider's live claims from other files, for any client, with a line's patient control number and on its days. */
  async withControlNumbers(subjects: readonly Subject[]): Promise<Claim[]> {
    const wanted = new Map<string, Probe>();
    for (const { line, serviceDate: day, serviceEnd } of subjects) {
      if (!line) continue;
      const { upi: provider, patientControlNumber: control, fileId: file } = line;
      const days = getOrAdd(wanted, `${provider} ${file} ${control}`, () => {
        return { control, provider, file, first_day: day, last_day: day };
      });
      if (day < days.first_day) days.first_day = day;
      if ((serviceEnd ?? day) > days.last_day) days.last_day = serviceEnd ?? day;
    }
    if (wanted.size === 0) return [];
    // OFFSET 0 keeps this one index probe for each submission. `|| ''` keeps the planner off the provider's index.
    const rows = await this.database.prepared.query<object>(
      `SELECT ${LEDGER_COLUMNS.sql} FROM claims WHERE NOT reversal AND claim_number = ANY(ARRAY(
         SELECT claim_number
         FROM json_to_recordset($1) AS wanted (control text, provider text, file bigint, first_day date, last_day date),
         LATERAL (
           SELECT claim_number FROM claims WHERE patient_control_number = control AND service_date BETWEEN first_day AND last_day
             AND upi || '' = provider AND file_id IS DISTINCT FROM file AND ${LIVE_SQL} OFFSET 0
         ) found))`,
      [JSON.stringify([...wanted.values()])],
    );
    return rows.map((row) => LEDGER_COLUMNS.assemble(row));
  }

  /** By `UPI NUMBER`: a live claim of each submission that an original names in `REF*F8`. */
  async named(subjects: readonly Subject[]): Promise<Map<string, string>> {
    const numbers = subjects.flatMap(({ line }) => line?.namedClaim ?? []);
    if (numbers.length === 0) return new Map();
    const rows = await this.database.query<{ key: string; live: string }>(
      `SELECT named.upi || ' ' || named.claim_number AS key, live FROM claims named, LATERAL (
         SELECT claim_number AS live FROM claims WHERE submission = named.submission AND ${LIVE_SQL} AND billed > 0
         ORDER BY claim_number < named.claim_number, claim_number LIMIT 1
       ) found WHERE named.claim_number = ANY($1) AND NOT named.reversal`,
      [numbers],
    );
    return new Map(rows.map(({ key, live }) => [key, live]));
  }
}
