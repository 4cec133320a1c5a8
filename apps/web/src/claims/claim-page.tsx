import { Link, useParams } from 'react-router';
import { useGet } from '../api/queries';
import type { Schema } from '../api/types';
import { GiveUp } from '../medicaid/give-up';
import { DataTable } from '../ui/data-table';
import { capitalized, dollars, during, FUNDING } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { ClaimLink, MemberLink, Notice, ProviderLink, Tag, type Tone } from '../ui/marks';
import { Facts, Page, Panel } from '../ui/page';
import { BilledToNet } from './billed-to-net';
import { ClaimActions } from './claim-actions';
import { claimAddress, claimKey, ClaimStatus, FAMILY_COLUMNS, serviceOf } from './claim-columns';
import { OtherPayers } from './other-payers';
import { StayParts } from './stay-parts';

type Detail = Schema<'ClaimDetail'>;

const EFFECTS: Record<Schema<'ExplainedRule'>['effect'], Tone> = {
  deny: 'bad',
  hold: 'warn',
  limit: 'warn',
  warn: 'plain',
  price: 'info',
};
const AT_STATE = {
  sent: 'Sent, not yet answered',
  paid: 'Paid',
  rejected: 'Rejected',
  takenBack: 'Paid, then taken back',
};

export function ClaimPage() {
  const { number = '' } = useParams();
  return (
    <Loaded query={useGet('/v1/claims/{number}', { path: { number } })}>
      {(claim) => <ClaimDetail claim={claim} />}
    </Loaded>
  );
}

function ClaimDetail({ claim }: { claim: Detail }) {
  const { explanation, family, history } = claim;
  const newest = family.findLast(({ reversal }) => !reversal)?.claimNumber;
  return (
    <Page
      title={`Claim ${claim.claimNumber}`}
      about={<ClaimStatus claim={claim} />}
      actions={<ClaimActions claim={claim} />}
    >
      {claim.hasSplit && newest && (
        <Notice>
          This claim was corrected. <ClaimLink number={newest} /> stands in its place.
        </Notice>
      )}
      {claim.changeWaiting && !claim.hasSplit && (
        <Notice tone="warn">
          The provider's {claim.changeWaiting} is waiting. It is applied when the state answers.
        </Notice>
      )}
      <Panel title="Service">
        <ServiceFacts claim={claim} />
      </Panel>
      <div className="columns">
        <Panel title="Billed to net">
          <BilledToNet steps={explanation.steps} />
          <p>{explanation.price}</p>
        </Panel>
        <Panel title="Why" actions={<span className="dim">Rules version {explanation.ruleSet}</span>}>
          <strong>{explanation.summary}</strong>
          {explanation.rules.map(({ rule, effect, message }) => (
            <p key={rule}>
              <Tag tone={EFFECTS[effect]}>{capitalized(effect)}</Tag> {message} <span className="dim code">{rule}</span>
            </p>
          ))}
          {explanation.values && <p>{explanation.values}</p>}
          <p>{explanation.coverage}</p>
          {explanation.days && <p>{explanation.days}</p>}
          {explanation.funds && <p>{explanation.funds}</p>}
          {explanation.otherPayers && <p>{explanation.otherPayers}</p>}
        </Panel>
      </div>
      <OtherPayers payers={claim.otherPayers} />
      <StayParts parts={claim.parts} />
      {family.length > 1 && (
        <Panel title="Family" flush>
          <DataTable
            label="The claim, its reversals and its splits"
            rows={family}
            empty=""
            rowKey={claimKey}
            opens={claimAddress}
            totals
            columns={FAMILY_COLUMNS}
          />
        </Panel>
      )}
      <Panel title="History" flush>
        <DataTable
          label="History"
          rows={history}
          empty="Nothing has happened to this claim."
          columns={[
            ['Date', (entry) => entry.date],
            family.length > 1 && ['Claim', (entry) => entry.claimNumber],
            ['What happened', (entry) => entry.summary, 'prose'],
            history.some(({ note }) => note) && ['Note', (entry) => entry.note, 'prose'],
            ['By', (entry) => entry.actor],
          ]}
        />
      </Panel>
    </Page>
  );
}

function person(npi: string | null, name: string | null, level?: string | null): string | null {
  return name ? `${name} (${[npi, level].filter(Boolean).join(', ')})` : npi;
}

function ServiceFacts({ claim }: { claim: Detail }) {
  const forms = useGet('/v1/correction-forms', { query: { claimNumber: claim.claimNumber } }).data?.items ?? [];
  const formLinks = forms.map(({ id, unanswered }) => (
    <div key={id}>
      <Link to={`/forms/${id}`}>
        Form {id}, {unanswered > 0 ? 'open' : 'answered'}
      </Link>
    </div>
  ));
  const linked = (number: string | null) => number && <ClaimLink number={number} />;
  return (
    <Facts
      of={{
        Member: (
          <MemberLink uci={claim.uci}>
            {claim.clientName} ({claim.uci})
          </MemberLink>
        ),
        Provider: (
          <ProviderLink upi={claim.upi}>
            {claim.providerName} ({claim.upi})
          </ProviderLink>
        ),
        'Service date': during({ from: claim.serviceDate, to: claim.serviceEnd ?? claim.serviceDate }),
        Service: `${serviceOf(claim)} × ${claim.units}`,
        'Revenue code': claim.revenueCode,
        Place: claim.place,
        'Service facility': claim.facility,
        Practitioner: person(claim.practitioner, claim.practitionerName, claim.practitionerLevel),
        Supervisor: person(claim.supervisor, claim.supervisorName),
        Diagnoses: claim.diagnoses.join(', '),
        'Line points at': String(claim.lineDiagnoses) !== String(claim.diagnoses) && claim.lineDiagnoses.join(', '),
        'Board and plan': `${claim.board}, ${claim.plan ?? 'no plan'}`,
        Funding: `${FUNDING[claim.funding]} (${claim.ledgerReference})`,
        'Control numbers': [claim.patientControlNumber, claim.lineControlNumber].filter(Boolean).join(', '),
        Received: claim.fileId ? (
          <Link to={`/files/${claim.fileId}`}>
            {claim.receivedDate}, file {claim.fileId}
          </Link>
        ) : (
          `${claim.receivedDate}, by hand`
        ),
        'Delay reason': claim.delayReason,
        'Names contract': claim.namedContract,
        'Payer id': claim.payerId,
        Allowed: dollars(claim.allowed),
        Authorization: claim.authorizationNumber,
        Finalized: claim.postDate,
        Check: claim.checkNumber && `${claim.checkNumber}, ${claim.checkDate}`,
        'At the state': claim.stateStatus && (
          <>
            {AT_STATE[claim.stateStatus]} {claim.stateStatus === 'sent' && <GiveUp number={claim.claimNumber} />}
          </>
        ),
        'Correction forms': forms.length > 0 && formLinks,
        'Duplicate of': linked(claim.duplicateOf),
        'May repeat': linked(claim.suspectOf),
        'Added to': linked(claim.foldedInto),
        'Entered again from': linked(claim.reenteredFrom),
      }}
    />
  );
}
