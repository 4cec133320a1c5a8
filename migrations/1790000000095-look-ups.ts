import { SqlMigration } from '#database';

export class LookUps1790000000095 extends SqlMigration {
  protected readonly sql = `
    CREATE INDEX claims_denied_by_board ON claims (board, claim_number) WHERE status = 'denied';

    -- Each process keeps the plans for as long as it keeps the catalog.
    CREATE TRIGGER revise AFTER INSERT OR UPDATE ON plans EXECUTE FUNCTION revise_catalog();
  `;
}
