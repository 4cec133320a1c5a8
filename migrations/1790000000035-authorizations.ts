import { SqlMigration } from '#database';

/** Units are in thousandths. Those used are not stored: they follow from the live claims. */
export class Authorizations1790000000035 extends SqlMigration {
  protected readonly sql = `
    CREATE SEQUENCE authorization_serials START 10000001;

    CREATE TABLE authorizations (
      authorization_number text COLLATE "C" PRIMARY KEY,
      board text COLLATE "C" NOT NULL REFERENCES boards,
      uci text COLLATE "C" NOT NULL REFERENCES members,
      upi text COLLATE "C" NOT NULL REFERENCES providers,
      procedure text COLLATE "C" NOT NULL REFERENCES procedures,
      from_date date NOT NULL,
      to_date date NOT NULL CHECK (to_date >= from_date),
      units bigint NOT NULL CHECK (units > 0),
      status text NOT NULL CHECK (status IN ('pending', 'approved', 'modified', 'denied', 'cancelled')),
      reason text,
      note text,
      requested_from date NOT NULL,
      requested_to date NOT NULL,
      requested_units bigint NOT NULL,
      received_date date NOT NULL,
      changed_on date NOT NULL,
      -- What its responses repeat of the 278 that asked for it.
      origin json
    );
    CREATE INDEX ON authorizations (uci);
    CREATE INDEX ON authorizations (board, status, authorization_number);
    CREATE INDEX ON authorizations (upi, authorization_number);

    -- The authorization as each action left it.
    CREATE TABLE authorization_events (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      authorization_number text COLLATE "C" NOT NULL REFERENCES authorizations,
      at timestamptz NOT NULL DEFAULT now(),
      business_date date NOT NULL,
      actor text NOT NULL,
      action text NOT NULL,
      status text NOT NULL,
      from_date date NOT NULL,
      to_date date NOT NULL,
      units bigint NOT NULL,
      reason text,
      note text
    );
    CREATE INDEX ON authorization_events (authorization_number);
    CREATE TRIGGER authorization_events_are_kept BEFORE UPDATE OR DELETE OR TRUNCATE ON authorization_events
      EXECUTE FUNCTION refuse_change('The history of an authorization cannot be edited');
  `;
}
