import { SqlMigration } from '#database';

export class Corrections1790000000050 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE correction_forms (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      board text COLLATE "C" NOT NULL,
      upi text COLLATE "C" NOT NULL,
      raised_by text NOT NULL CHECK (raised_by IN ('board', 'provider')),
      raised_on date NOT NULL,
      recorded_by text NOT NULL,
      message text
    );

    CREATE TABLE correction_form_lines (
      form_id integer NOT NULL REFERENCES correction_forms,
      claim_number text COLLATE "C" NOT NULL,
      reasons text[] NOT NULL,
      PRIMARY KEY (form_id, claim_number)
    );
    CREATE INDEX ON correction_form_lines (claim_number);

    -- The provider's written answers stay on file. A later one is added, and the last one stands.
    CREATE TABLE correction_form_answers (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      form_id integer NOT NULL,
      claim_number text COLLATE "C" NOT NULL,
      answer text NOT NULL CHECK (answer IN ('billedInError', 'billedCorrectly')),
      statement text,
      right_values jsonb NOT NULL,
      answered_on date NOT NULL,
      recorded_by text NOT NULL,
      FOREIGN KEY (form_id, claim_number) REFERENCES correction_form_lines
    );
    CREATE INDEX ON correction_form_answers (claim_number);
    CREATE TRIGGER answers_are_kept BEFORE UPDATE OR DELETE OR TRUNCATE ON correction_form_answers
      EXECUTE FUNCTION refuse_change('An answer on file cannot be edited');
  `;
}
