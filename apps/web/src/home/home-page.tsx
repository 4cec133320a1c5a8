import { Link } from 'react-router';
import { useGet } from '../api/queries';
import type { Schema } from '../api/types';
import { useBoardFilter, useProviderName } from '../reference/choices';
import { useMay } from '../shell/session';
import { Bars, ColumnChart } from '../ui/charts';
import { cents, count, dollars, plural, roundDollars, sum } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/marks';
import { Figure, Page, Panel } from '../ui/page';
import { Attention, scoped } from './attention';
import { ProviderHome } from './provider-home';

type Scope = { board?: string };
type Figures = Schema<'OverviewFigures'>;

export function HomePage() {
  return useMay('reports.read') ? <StaffHome /> : <ProviderHome />;
}

function StaffHome() {
  const { query: scope, bar } = useBoardFilter();
  const boards = useGet('/v1/boards', { query: { limit: 1 } });
  return (
    <Page title="Home" actions={bar}>
      {boards.data?.items.length === 0 && (
        <Notice>
          Nothing is set up yet. Add or import <Link to="/setup">boards, plans and procedures</Link>, then{' '}
          <Link to="/providers">providers, contracts and rates</Link>, then <Link to="/members">members</Link>.
        </Notice>
      )}
      <Loaded query={useGet('/v1/overview', { query: scope })}>
        {({ attention, weeklyPayments, denialReasons }) => (
          <div className="columns">
            <Attention scope={scope} counted={attention} />
            <NextRun scope={scope} />
            <WeeklyPayments weeks={weeklyPayments} />
            <Denials scope={scope} reasons={denialReasons} />
          </div>
        )}
      </Loaded>
    </Page>
  );
}

const MOST_PROVIDERS = 5;

function NextRun({ scope }: { scope: Scope }) {
  const providerName = useProviderName();
  return (
    <Panel title="The next run" actions={<Link to={scoped('/weekly-run', scope)}>Open the weekly run</Link>}>
      <Loaded query={useGet('/v1/ap/finalize/preview', { query: scope })}>
        {({ net, claims, reversals, providers }) => {
          const waiting = providers.flatMap((provider) => provider.waiting);
          const largest = providers
            .filter((each) => each.claims + each.reversals > 0)
            .toSorted((one, other) => Math.abs(cents(other.net)) - Math.abs(cents(one.net)));
          return (
            <>
              <div className="figures">
                <Figure
                  label="If run today"
                  value={dollars(net)}
                  note={`${plural(claims, 'claim')}, ${plural(reversals, 'reversal')}`}
                />
                <Figure
                  label="Left for a later run"
                  value={dollars(sum(waiting.map((each) => each.net)))}
                  note={`${count(waiting.reduce((rows, each) => rows + each.rows, 0))} held or too recent`}
                />
              </div>
              <Bars
                bars={largest.slice(0, MOST_PROVIDERS).map(({ board, upi, net }) => ({
                  label: `${board}, ${providerName(upi)}`,
                  to: cents(net),
                  shown: dollars(net),
                  tone: cents(net) < 0 ? 'bad' : 'good',
                }))}
              />
            </>
          );
        }}
      </Loaded>
    </Panel>
  );
}

function WeeklyPayments({ weeks }: { weeks: Figures['weeklyPayments'] }) {
  const points = weeks.map(({ week, amount }) => ({
    label: week.slice(5),
    value: cents(amount),
    short: roundDollars(amount),
    shown: dollars(amount),
  }));
  return (
    <Panel
      title="Weekly payments"
      actions={
        <span className="dim">
          {dollars(sum(weeks.map(({ amount }) => amount)))} in {weeks.length} weeks
        </span>
      }
    >
      {weeks.some(({ payments }) => payments > 0) ? (
        <ColumnChart label="Payments by week" points={points} />
      ) : (
        <p className="empty">Nothing was paid in these weeks.</p>
      )}
    </Panel>
  );
}

function Denials({ scope, reasons }: { scope: Scope; reasons: Figures['denialReasons'] }) {
  const bars = reasons.map(({ reason, meaning, claims }) => ({
    label: (
      <>
        <Link to={scoped(`/claims?status=denied&reason=${encodeURIComponent(reason)}`, scope)}>{reason}</Link>{' '}
        <span className="dim">{meaning}</span>
      </>
    ),
    to: claims,
    shown: count(claims),
    tone: 'plain' as const,
  }));
  return (
    <Panel title="Denial reasons" actions={<span className="dim">Claims received in the same weeks</span>}>
      {bars.length > 0 ? <Bars bars={bars} /> : <p className="empty">No claim was denied.</p>}
    </Panel>
  );
}
