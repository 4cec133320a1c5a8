import { type Cents, formatDollars, formatUnits, ONE_UNIT } from '#kernel';
import { type LimitRow, THOUSANDTHS_A_CENT } from './entities/limit.entity';
import { setNamedBy } from './entities/shared-cells';

const PERIODS: Record<LimitRow['period'], string> = {
  day: 'a day',
  week: 'a week',
  month: 'a month',
  year: 'a benefit year',
  calendar_year: 'a calendar year',
  lifetime: 'a lifetime',
};

export function procedureOrSetInWords(value: string): string {
  const set = setNamedBy(value);
  return set === undefined ? value : `the set ${set}`;
}

/** Like `720 minutes of the set TESTING in a calendar year from one provider`. */
export function limitInWords({ units, measure, procedure, modifiers, period, per }: LimitRow): string {
  const quantity =
    measure === 'dollars'
      ? formatDollars((units / THOUSANDTHS_A_CENT) as Cents)
      : `${formatUnits(units)} ${units === ONE_UNIT ? measure.slice(0, -1) : measure}`;
  const lines = procedureOrSetInWords(procedure) + (modifiers.length > 0 ? ` with ${modifiers.join(' ')}` : '');
  return `${quantity} of ${lines} in ${PERIODS[period]}${per === 'member' ? '' : ` from one ${per}`}`;
}
