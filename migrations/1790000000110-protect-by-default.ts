import { SqlMigration } from '#database';

const FINALIZED = 'A finalized claim cannot be changed: reverse it instead';

/** `open` are the columns that may still change. Any other may not, whenever it was added to the table. */
const protect = (table: string, old: string, message: string, open: string): string => `
  DROP TRIGGER ${old} ON ${table};
  CREATE TRIGGER are_kept BEFORE DELETE OR TRUNCATE ON ${table} EXECUTE FUNCTION refuse_change('${message}');
  CREATE TRIGGER are_protected BEFORE UPDATE ON ${table} FOR EACH ROW
    EXECUTE FUNCTION refuse_change_except('${message}', ${open});`;

export class ProtectByDefault1790000000110 extends SqlMigration {
  protected readonly sql = `
    -- Its arguments are the message, and then the columns that may change. It compares the rows with those blanked.
    CREATE FUNCTION refuse_change_except() RETURNS trigger LANGUAGE plpgsql AS $$
    DECLARE
      blanks jsonb := jsonb_object(TG_ARGV[1:], array_fill(NULL::text, ARRAY[TG_NARGS - 1]));
    BEGIN
      IF jsonb_populate_record(OLD, blanks) *<> jsonb_populate_record(NEW, blanks) THEN
        RAISE EXCEPTION '%', TG_ARGV[0] USING ERRCODE = 'restrict_violation';
      END IF;
      RETURN NEW;
    END $$;

    DROP TRIGGER finalized_claims_stand ON claims;
    CREATE TRIGGER finalized_are_kept BEFORE DELETE ON claims FOR EACH ROW WHEN (OLD.posting_id IS NOT NULL)
      EXECUTE FUNCTION refuse_change('${FINALIZED}');
    CREATE TRIGGER are_protected BEFORE UPDATE ON claims FOR EACH ROW WHEN (OLD.posting_id IS NOT NULL)
      EXECUTE FUNCTION refuse_change_except('${FINALIZED}', plan, group_code, company, security_code, sent_values,
        intentional_note, reversal_reason, has_split, withdrawn, folded_into, state_status, written_at);

    ${['contracts', 'rates', 'limits', 'spans']
      .map((table) =>
        protect(table, 'are_kept', 'Dated rows are superseded, never edited', 'superseded_at, superseded_by'),
      )
      .join('')}
    ${protect('postings', 'postings_stand', 'A posting cannot be changed', 'payment_id, check_number, check_date')}
    ${protect(
      'payments',
      'payments_stand',
      'A registered payment cannot be changed',
      'method, check_number, check_date, payer_tax_id, bank_details, sequence_number, number_key',
    )}
  `;
}
