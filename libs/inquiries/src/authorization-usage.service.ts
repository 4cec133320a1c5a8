import { Injectable } from '@nestjs/common';
import type { Authorization, AuthorizationUsage, AuthorizationUse } from '#authorizations';
import { CLAIM_ROWS, LIVE_SQL } from '#claims';
import { DatabaseService } from '#database';
import { unique } from '#kernel';
import { everyUciSql } from '#membership';

const USE = CLAIM_ROWS.pick('authorizationNumber', 'claimNumber', 'board', 'serviceDate', 'coveredUnits');

/** Tells the authorizations library what the ledger has charged to each. */
@Injectable()
export class AuthorizationUsageService implements AuthorizationUsage {
  constructor(private readonly database: DatabaseService) {}

  usesOf(authorizations: readonly Authorization[]): Promise<AuthorizationUse[]> {
    return this.database.query(
      `SELECT ${USE.sql} FROM claim_rows
       WHERE uci = ANY(${everyUciSql('ANY($1)')}) AND authorization_number = ANY($2) AND ${LIVE_SQL} ORDER BY claim_number`,
      [unique(authorizations.map(({ uci }) => uci)), authorizations.map((each) => each.authorizationNumber)],
    );
  }
}
