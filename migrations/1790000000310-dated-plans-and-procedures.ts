import { SqlMigration } from '#database';

/** The first version stays in the table that other rows refer to. */
const laterVersions = (noun: string): string => `
  CREATE TABLE ${noun}_versions (
    LIKE ${noun}s INCLUDING CONSTRAINTS, FOREIGN KEY (${noun}) REFERENCES ${noun}s,
    CHECK (from_date IS NOT NULL), UNIQUE (${noun}, from_date)
  );
  CREATE TRIGGER revise AFTER INSERT OR DELETE ON ${noun}_versions EXECUTE FUNCTION revise_catalog();`;

/** A plan or procedure may change from a date. Those that are stored apply to all dates, as they did. */
export class DatedPlansAndProcedures1790000000310 extends SqlMigration {
  protected readonly sql = `
    ALTER TABLE procedures
      DROP CONSTRAINT procedures_system_check, ADD CHECK (system IN ('MH', 'AD', 'ANY')),
      ADD modifier_required boolean NOT NULL DEFAULT true,
      ADD medicaid text NOT NULL DEFAULT 'listed' CHECK (medicaid IN ('listed', 'always', 'never')),
      ADD date_range boolean NOT NULL DEFAULT false, ADD from_date date;
    ALTER TABLE plans ADD from_date date;
    ${laterVersions('procedure')}
    ${laterVersions('plan')}
  `;
}
