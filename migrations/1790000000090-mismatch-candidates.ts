import { SqlMigration } from '#database';

/**
 * A new claim agrees with eligibility, so it can come to differ only when its member's spans, their plans or its own
 * row change. Each such change notes the member, and only noted members are compared.
 */
export class MismatchCandidates1790000000090 extends SqlMigration {
  protected readonly sql = `
    -- No key: a change that is noted while the member is being compared must leave a row of its own.
    CREATE TABLE members_to_compare (uci text COLLATE "C" NOT NULL);
    INSERT INTO members_to_compare SELECT DISTINCT uci FROM claims;

    CREATE TABLE mismatch_candidates (
      claim_number text COLLATE "C" PRIMARY KEY,
      board text COLLATE "C" NOT NULL,
      uci text COLLATE "C" NOT NULL,
      eligibility_plan text COLLATE "C"
    );
    CREATE INDEX ON mismatch_candidates (board, claim_number);
    CREATE INDEX ON mismatch_candidates (uci);

    -- The writer of spans holds the members' locks, so it sees all of their claims.
    CREATE FUNCTION note_changed_spans() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      EXECUTE 'INSERT INTO members_to_compare SELECT uci FROM (SELECT DISTINCT uci FROM changed) member,
        LATERAL (SELECT FROM claims WHERE claims.uci = member.uci LIMIT 1) claimed';
      RETURN NULL;
    END $$;
    CREATE TRIGGER note_added AFTER INSERT ON spans REFERENCING NEW TABLE AS changed
      EXECUTE FUNCTION note_changed_spans();
    CREATE TRIGGER note_superseded AFTER UPDATE ON spans REFERENCING NEW TABLE AS changed
      EXECUTE FUNCTION note_changed_spans();

    -- The desk notes its own changes. This is for one that is made in SQL, as when history is converted.
    CREATE FUNCTION note_changed_claim() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      INSERT INTO members_to_compare VALUES (NEW.uci);
      RETURN NULL;
    END $$;
    CREATE TRIGGER note_changed AFTER UPDATE OF plan, company, security_code ON claims FOR EACH ROW
      WHEN ((OLD.plan, OLD.company, OLD.security_code) IS DISTINCT FROM (NEW.plan, NEW.company, NEW.security_code))
      EXECUTE FUNCTION note_changed_claim();

    -- The locks wait for spans and claims that are being written on the old values, which cannot yet be seen.
    CREATE FUNCTION note_members_of(changed_plans text[]) RETURNS void LANGUAGE sql AS $$
      SELECT FROM plans WHERE plan = ANY(changed_plans) ORDER BY plan FOR UPDATE;
      INSERT INTO members_to_compare SELECT uci FROM members
      WHERE uci IN (SELECT uci FROM spans WHERE plan = ANY(changed_plans) AND superseded_at IS NULL)
      ORDER BY uci FOR NO KEY UPDATE
    $$;
    CREATE FUNCTION note_changed_plans() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      PERFORM note_members_of(ARRAY(SELECT plan FROM new_rows JOIN old_rows USING (plan)
        WHERE (new_rows.board, new_rows.security_code) <> (old_rows.board, old_rows.security_code)));
      RETURN NULL;
    END $$;
    CREATE TRIGGER note_changed AFTER UPDATE ON plans REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
      EXECUTE FUNCTION note_changed_plans();
    CREATE FUNCTION note_changed_boards() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      PERFORM note_members_of(ARRAY(SELECT plan FROM new_rows JOIN old_rows USING (board) JOIN plans USING (board)
        WHERE new_rows.company <> old_rows.company));
      RETURN NULL;
    END $$;
    CREATE TRIGGER note_changed AFTER UPDATE ON boards REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
      EXECUTE FUNCTION note_changed_boards();
  `;
}
