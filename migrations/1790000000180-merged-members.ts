import { SqlMigration } from '#database';

/** A dropped member keeps its row, since claims and authorizations name it. The views answer for it as for the kept one. */
export class MergedMembers1790000000180 extends SqlMigration {
  protected readonly sql = `
    -- Both ends are on the rows, so that whoever waited for a member's lock reads what a merge made of it.
    ALTER TABLE members ADD merged_into text COLLATE "C" CHECK (merged_into <> uci), ADD aliases text[] COLLATE "C";
    CREATE INDEX members_dropped ON members (uci) INCLUDE (merged_into) WHERE merged_into IS NOT NULL;
    CREATE INDEX members_by_merged_into ON members (merged_into) WHERE merged_into IS NOT NULL;
    CREATE INDEX members_by_kept_uci ON members (coalesce(merged_into, uci));
    DROP INDEX members_birth_date_idx;
    CREATE INDEX members_by_birth_date ON members (birth_date, last_key, first_key);

    -- What it takes to undo a merge.
    CREATE TABLE member_merges (
      dropped text COLLATE "C" PRIMARY KEY REFERENCES members, kept text COLLATE "C" NOT NULL REFERENCES members,
      ucis text[] NOT NULL, ended_spans integer[] NOT NULL, added_spans integer[] NOT NULL
    );

    CREATE OR REPLACE VIEW coverage AS
      SELECT members.uci, from_date, to_date, medicaid_id, plan, board, line_of_business, security_code, company
      FROM members JOIN spans ON spans.uci = coalesce(merged_into, members.uci)
      JOIN plans USING (plan) JOIN boards USING (board) WHERE superseded_at IS NULL;
    CREATE OR REPLACE VIEW member_rows AS
      SELECT named.uci, kept.last_name, kept.first_name, kept.middle_name, kept.birth_date, kept.sex,
        right(kept.ssn, 4) AS ssn_ending, kept.address, kept.city, kept.state, kept.zip, kept.race, kept.ethnicity,
        kept.pseudo, kept.enrolled_by, kept.uci AS kept_uci, kept.uci || kept.aliases AS ucis
      FROM members named JOIN members kept ON kept.uci = coalesce(named.merged_into, named.uci);

    -- The claims under a member's aliases are compared with eligibility whenever the member's own are.
    CREATE OR REPLACE FUNCTION note_changed_spans() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      EXECUTE 'INSERT INTO members_to_compare SELECT uci FROM (
          SELECT DISTINCT uci FROM changed
          UNION ALL SELECT uci FROM members WHERE merged_into IS NOT NULL AND merged_into IN (SELECT uci FROM changed)
        ) member, LATERAL (SELECT FROM claims WHERE claims.uci = member.uci LIMIT 1) claimed';
      RETURN NULL;
    END $$;
    CREATE OR REPLACE FUNCTION note_members_of(changed_plans text[]) RETURNS void LANGUAGE sql AS $$
      SELECT FROM plans WHERE plan = ANY(changed_plans) ORDER BY plan FOR UPDATE;
      INSERT INTO members_to_compare SELECT uci FROM members
      WHERE coalesce(merged_into, uci) IN (SELECT uci FROM spans WHERE plan = ANY(changed_plans) AND superseded_at IS NULL)
      ORDER BY uci FOR NO KEY UPDATE
    $$;

    -- What the state's eligibility file said of the dropped member, it said of the kept one.
    CREATE FUNCTION follow_merge() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      INSERT INTO members_to_compare VALUES (NEW.uci);
      UPDATE state_eligibility SET uci = CASE WHEN uci = NEW.uci THEN NEW.merged_into ELSE uci END,
        candidates = ARRAY(SELECT DISTINCT unnest(array_replace(candidates, NEW.uci, NEW.merged_into)) ORDER BY 1)
      WHERE NEW.merged_into IS NOT NULL AND (uci = NEW.uci OR NEW.uci = ANY(candidates));
      RETURN NULL;
    END $$;
    CREATE TRIGGER follow AFTER UPDATE OF merged_into ON members FOR EACH ROW
      WHEN (OLD.merged_into IS DISTINCT FROM NEW.merged_into) EXECUTE FUNCTION follow_merge();
  `;
}
