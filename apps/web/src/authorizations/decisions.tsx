import { api } from '../api/client';
import type { Schema } from '../api/types';
import { Action } from '../ui/action';
import { capitalized, during } from '../ui/format';
import { Tag, type Tone } from '../ui/marks';

type Authorization = Schema<'AuthorizationView'>;
type Status = Authorization['status'];

export const STATUSES: Record<Status, string> = {
  pending: 'Pending',
  approved: 'Approved',
  modified: 'Modified',
  denied: 'Denied',
  cancelled: 'Cancelled',
};
const TONES: Record<Status, Tone> = {
  pending: 'warn',
  approved: 'good',
  modified: 'good',
  denied: 'bad',
  cancelled: 'plain',
};

export const DENIALS: Record<Schema<'AuthorizationDenialBody'>['reason'], string> = {
  notNecessary: 'Not medically necessary',
  levelOfCare: 'Not the right level of care',
  overMaximum: "Over the plan's maximum",
  notCovered: 'Not a covered service',
  noInformation: 'Information was not received',
  duplicate: 'A duplicate request',
};

const NOTE = { name: 'note', label: 'Note', kind: 'note' } as const;

export const TERMS_FIELDS = [
  { name: 'from', label: 'From', kind: 'date', required: true },
  { name: 'to', label: 'To', kind: 'date', required: true },
  { name: 'units', label: 'Units', required: true },
  NOTE,
] as const;

export function AuthorizationStatus({ status }: { status: Status }) {
  return <Tag tone={TONES[status]}>{STATUSES[status]}</Tag>;
}

interface ActionsProps {
  authorization: Authorization;
  only?: Authorization['actions'];
  look?: 'row';
}

export function AuthorizationActions({ authorization, only = authorization.actions, look }: ActionsProps) {
  const { authorizationNumber: number, from, to, units, procedure, clientName, uci } = authorization;
  const path = { number };
  const said = ({ status }: Authorization) => `Authorization ${number} is ${status}.`;
  return only.map((action) => {
    const shared = {
      look,
      label: action === 'cancel' ? 'Cancel authorization' : capitalized(action),
      title: `${capitalized(action)} authorization ${number}`,
      needs: 'authorizations.write',
      about: `${units} units of ${procedure} for ${clientName ?? uci}, ${during({ from, to })}.`,
    } as const;
    if (action === 'deny') {
      return (
        <Action<Schema<'AuthorizationDenialBody'>>
          key={action}
          {...shared}
          fields={[{ name: 'reason', label: 'Reason', choices: DENIALS, required: true, wide: true }, NOTE]}
          run={(body) => api.post('/v1/authorizations/{number}/deny', { path, body }).then(said)}
        />
      );
    }
    return (
      <Action<Schema<'AuthorizationTermsBody'>>
        key={action}
        {...shared}
        fields={action === 'cancel' ? [NOTE] : [...TERMS_FIELDS]}
        initial={{ from, to, units }}
        changesOnly
        run={(body) => api.post(`/v1/authorizations/{number}/${action}`, { path, body }).then(said)}
      />
    );
  });
}
