import { Injectable } from '@nestjs/common';
import { columnsOf, DatabaseService, type RowOf } from '#database';
import { groupBy } from '#kernel';
import { AuthorizationEntity } from './entities/authorization.entity';

const GRANT = columnsOf(AuthorizationEntity).pick(
  'authorizationNumber',
  'board',
  'uci',
  'upi',
  'procedure',
  'from',
  'to',
  'units',
);

/** What an approved authorization allows. The units used follow from the live claims in its dates. */
export type AuthorizedUnits = RowOf<typeof GRANT>;

@Injectable()
export class AuthorizedUnitsService {
  constructor(private readonly database: DatabaseService) {}

  /** By UCI, the one that ends first coming first. */
  async load(ucis: readonly string[]): Promise<Map<string, AuthorizedUnits[]>> {
    const grants = await this.database.query<AuthorizedUnits>(
      `SELECT ${GRANT.sql} FROM authorizations WHERE uci = ANY($1) AND status IN ('approved', 'modified')
       ORDER BY to_date, authorization_number`,
      [ucis],
    );
    return groupBy(grants, (grant) => grant.uci);
  }
}
