import { Injectable } from '@nestjs/common';
import { DatabaseService } from '#database';
import { type CalendarDate, groupBy, type Units } from '#kernel';

/** What an approved authorization allows. The units used follow from the live claims that name it. */
export interface AuthorizedUnits {
  authorizationNumber: string;
  board: string;
  uci: string;
  upi: string;
  procedure: string;
  from: CalendarDate;
  to: CalendarDate;
  units: Units;
}

@Injectable()
export class AuthorizedUnitsService {
  constructor(private readonly database: DatabaseService) {}

  /** By UCI, the one that ends first coming first. */
  async load(ucis: readonly string[]): Promise<Map<string, AuthorizedUnits[]>> {
    const grants = await this.database.query<AuthorizedUnits>(
      `SELECT authorization_number, board, uci, upi, procedure, from_date AS "from", to_date AS "to", units
       FROM authorizations WHERE uci = ANY($1) AND status IN ('approved', 'modified')
       ORDER BY to_date, authorization_number`,
      [ucis],
    );
    return groupBy(grants, (grant) => grant.uci);
  }
}
