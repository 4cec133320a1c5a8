import { Fragment, type ReactNode } from 'react';
import type { Tone } from './marks';

export interface Bar {
  label: ReactNode;
  /** Where the bar starts, if not at zero. */
  from?: number;
  to: number;
  shown: ReactNode;
  tone?: Tone;
}

/** Bars on one scale, each with its label and value as text. */
export function Bars({ bars }: { bars: Bar[] }) {
  const ends = bars.flatMap(({ from = 0, to }) => [from, to]);
  const low = Math.min(0, ...ends);
  const percent = (length: number) => `${(100 * length) / (Math.max(0, ...ends) - low || 1)}%`;
  return (
    <div className="bars">
      {bars.map(({ label, from = 0, to, shown, tone = 'info' }, index) => (
        <Fragment key={index}>
          <span>{label}</span>
          <svg aria-hidden>
            <rect
              className={`fill-${tone}`}
              x={percent(Math.min(from, to) - low)}
              width={percent(Math.abs(to - from))}
              height="100%"
              rx={2}
            />
          </svg>
          <span style={{ textAlign: 'right' }}>{shown}</span>
        </Fragment>
      ))}
    </div>
  );
}

const WIDTH = 540;
const HEIGHT = 200;
const MARGIN = { top: 18, bottom: 20 };

export function ColumnChart({
  label,
  points,
}: {
  label: string;
  points: { label: string; value: number; short: string; shown: string }[];
}) {
  const values = points.map(({ value }) => value);
  const high = Math.max(1, ...values);
  const scale = (HEIGHT - MARGIN.top - MARGIN.bottom) / (high - Math.min(0, ...values));
  const zero = MARGIN.top + high * scale;
  const step = WIDTH / Math.max(points.length, 6);
  const spoken = points.map((point) => `${point.label}: ${point.shown}`).join(', ');
  return (
    <svg className="chart" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={`${label}. ${spoken}`}>
      <line x2={WIDTH} y1={zero} y2={zero} />
      {points.map(({ label, value, short, shown }, index) => {
        const top = zero - Math.max(0, value) * scale;
        return (
          <g key={label} transform={`translate(${(index + 0.5) * step})`} textAnchor="middle">
            <title>{`${label}: ${shown}`}</title>
            <rect
              className={value < 0 ? 'fill-bad' : 'fill-info'}
              x={-0.32 * step}
              width={0.64 * step}
              y={top}
              height={Math.abs(value) * scale}
              rx={2}
            />
            {value !== 0 && <text y={top - 5}>{short}</text>}
            <text y={HEIGHT - 5}>{label}</text>
          </g>
        );
      })}
    </svg>
  );
}
