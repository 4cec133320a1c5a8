import type { AuthorizedUnits } from '#authorizations';
import { covers, least, minus, NO_UNITS, type Units } from '#kernel';
import type { PaidDay } from '../entities/claim-parts';

/** Units of a live claim on one day, with the authorization that they drew on when the claim was decided. */
export interface AuthorizedDay extends PaidDay {
  board: string;
  upi: string;
}

/**
 * What is left of a member's authorizations for one procedure. A service uses the one that it was decided on. Where
 * that is gone or full, it uses another that covers its day, so one that is issued again does not start from nothing.
 */
export class AuthorizationDraws<Day extends AuthorizedDay = AuthorizedDay> {
  /** Each day that was given, with its units where they now count. */
  readonly used: Day[] = [];
  /** The units that found no room. */
  readonly beyond: Day[];
  private readonly left: Map<AuthorizedUnits, Units>;

  constructor(grants: readonly AuthorizedUnits[], days: readonly Day[]) {
    const byEnd = grants.toSorted((a, b) => (a.to + a.authorizationNumber).localeCompare(b.to + b.authorizationNumber));
    this.left = new Map(byEnd.map((grant) => [grant, grant.units]));
    const inOrder = days.toSorted((a, b) => a.date.localeCompare(b.date));
    const loose = inOrder.map((day) => {
      const own = this.covering(day).filter((grant) => grant.authorizationNumber === day.authorization);
      return { ...day, units: this.take(day, own, this.used) };
    });
    this.beyond = loose
      .map((day) => ({ ...day, units: this.take(day, this.covering(day), this.used) }))
      .filter(({ units }) => units > 0);
  }

  covering({ board, upi, date }: AuthorizedDay): AuthorizedUnits[] {
    return [...this.left.keys()].filter((grant) => grant.board === board && grant.upi === upi && covers(grant, date));
  }

  /** Draws on the authorization that the day names, and then on the earliest to end. Gives what it could draw. */
  draw(day: Day): Day[] {
    const isNamed = (grant: AuthorizedUnits) => Number(grant.authorizationNumber === day.authorization);
    const drawn: Day[] = [];
    this.take(
      day,
      this.covering(day).sort((a, b) => isNamed(b) - isNamed(a)),
      drawn,
    );
    return drawn;
  }

  /** Gives the units that found no room. */
  private take(day: Day, grants: readonly AuthorizedUnits[], drawn: Day[]): Units {
    let wanted = day.units;
    for (const grant of grants) {
      const room = this.left.get(grant) ?? NO_UNITS;
      const units = least(wanted, room);
      if (units <= 0) continue;
      this.left.set(grant, minus(room, units));
      drawn.push({ ...day, units, authorization: grant.authorizationNumber });
      wanted = minus(wanted, units);
    }
    return wanted;
  }
}

/** Where only what is past a limit needs an authorization, the units within the limit use up none. */
export function daysThatDraw<Day extends AuthorizedDay>(days: Day[], everyUnit: boolean): Day[] {
  return everyUnit ? days : days.filter(({ authorization }) => authorization !== null);
}
