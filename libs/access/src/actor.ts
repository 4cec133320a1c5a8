export const ROLES = ['admin', 'claims', 'membership', 'contracts', 'finance', 'auditor', 'provider'] as const;

export type Role = (typeof ROLES)[number];

/** Whose records a caller may see. Null means no limit of that kind. */
export interface Scope {
  board: string | null;
  upi: string | null;
}

/** Who is acting: a user, a token, or the operator at the command line. */
export interface Actor extends Scope {
  name: string;
  roles: readonly Role[];
}

/** Whoever can run the command holds the database's keys, and so every role of the staff. */
export function operator(name: string): Actor {
  return { name, roles: ROLES.filter((role) => role !== 'provider'), board: null, upi: null };
}

/** An actor who has shown a token or a sign-in. */
export interface AuthenticatedActor extends Actor {
  /** The signed-in user, or the user who made the token. */
  userId: number | null;
  tokenId: number | null;
}
