import type { Grant } from '#authorizations';
import type { Catalog } from '#contracts';
import type { CalendarDate } from '#kernel';
import type { Enrollment, Plan } from '#membership';
import type { Rulebook } from '#rules';
import type { History } from './history';
import type { Usage } from './usage';

/** Everything that the decisions of a batch need, loaded beforehand. */
export interface CaseFacts {
  today: CalendarDate;
  rulebook: Rulebook;
  catalog: Catalog;
  plans: ReadonlyMap<string, Plan>;
  members: ReadonlyMap<string, Enrollment>;
  grants: ReadonlyMap<string, Grant[]>;
  history: History;
  usage: Usage;
}
