import { SqlMigration } from '#database';

/** Keeps a line's other payers and pointers, the days that a stay is paid for, and where its parts came from. No amount changes. */
export class OtherPayersAndStays1790000000200 extends SqlMigration {
  protected readonly sql = `
    ALTER TABLE claims
      ADD other_payers jsonb, ADD diagnosis_pointers jsonb, ADD discharged boolean NOT NULL DEFAULT false,
      ADD cut_from text, ADD carried_over jsonb, ADD paid_days jsonb,
      ADD not_owed bigint NOT NULL DEFAULT 0, ADD written_off bigint NOT NULL DEFAULT 0;

    -- A stay whose coverage began after its first day was paid for its last covered days, not for its first ones.
    ALTER TABLE claims DISABLE TRIGGER are_protected;
    UPDATE claims SET paid_days = (
      SELECT jsonb_agg(jsonb_build_object('date', last_day - back, 'units', 1000, 'authorization', authorization_number) ORDER BY back DESC)
      FROM coalesce(coverage_ended, service_date + (units / 1000 - 1)::int) last_day, generate_series(0, (covered_units / 1000 - 1)::int) back)
    WHERE service_end IS NOT NULL AND NOT reversal AND status = 'payable' AND not_covered_reason = 'MBRIN'
      AND units % 1000 = 0 AND units / 1000 <= service_end - service_date + 1
      AND coverage_ended IS DISTINCT FROM service_date + (covered_units / 1000 - 1)::int;
    ALTER TABLE claims ENABLE TRIGGER are_protected;
  `;
}
