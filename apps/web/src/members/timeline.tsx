import { useAll } from '../api/queries';
import type { Schema } from '../api/types';
import { useMe } from '../shell/session';
import { during } from '../ui/format';

const DAY = 86_400_000;
const MOST_TICKS = 10;

/** Spans by whole years, up to next year at most. A gap in coverage shows as a gap. */
export function Timeline({ spans }: { spans: Schema<'SpanView'>[] }) {
  const { today } = useMe();
  const medicaid = useAll('/v1/plans')
    .filter((plan) => plan.lineOfBusiness === 'MCD')
    .map(({ plan }) => plan);
  const years = [today, ...spans.map(({ from }) => from)].map((date) => Number(date.slice(0, 4)));
  const [first, last] = [Math.min(...years), Math.max(...years) + 1];
  const [start, end] = [Date.UTC(first, 0), Date.UTC(last, 6)];
  const at = (time: number) => (100 * (Math.min(time, end) - start)) / (end - start);
  const every = Math.ceil((last - first) / MOST_TICKS);
  const ticks = Array.from({ length: last - first + 1 }, (_, index) => first + index).filter(
    (year) => (year - first) % every === 0,
  );
  const now = `${at(Date.parse(today))}%`;

  return (
    <svg className="chart timeline" role="img" aria-label="The spans below, on a timeline">
      {ticks.map((year) => (
        <svg key={year} x={`${at(Date.UTC(year, 0))}%`} overflow="visible">
          <line y1={14} y2={60} />
          <text x={4} y={57}>
            {year}
          </text>
        </svg>
      ))}
      {spans.map((span) => {
        const [left, right] = [at(Date.parse(span.from)), at(span.to ? Date.parse(span.to) + DAY : end)];
        return (
          <svg key={span.id} x={`${left}%`} width={`${Math.max(right - left, 0.2)}%`} y={18} height={24}>
            <title>{`${span.plan}: ${during(span)}`}</title>
            <rect className={medicaid.includes(span.plan) ? 'medicaid' : 'local'} width="100%" height="100%" rx={4} />
            <text className="plan" x={8} y={16}>
              {span.plan}
            </text>
          </svg>
        );
      })}
      <line className="today" x1={now} x2={now} y1={12} y2={22} />
      <text x={now} y={10} textAnchor="middle">
        Today
      </text>
    </svg>
  );
}
