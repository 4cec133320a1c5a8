import { SqlMigration } from '#database';

export class Authorizations1790000000035 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE authorizations (
      authorization_number text COLLATE "C" PRIMARY KEY,
      uci text COLLATE "C" NOT NULL REFERENCES members,
      upi text COLLATE "C" NOT NULL REFERENCES providers,
      procedure text COLLATE "C" NOT NULL REFERENCES procedures,
      from_date date NOT NULL,
      to_date date NOT NULL CHECK (to_date >= from_date),
      units bigint NOT NULL CHECK (units > 0),
      status text NOT NULL
    );
    CREATE INDEX ON authorizations (uci);
  `;
}
