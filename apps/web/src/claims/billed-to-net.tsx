import type { Schema } from '../api/types';
import { type Bar, Bars } from '../ui/charts';
import { cents, dollars, sum } from '../ui/format';

function barOf({ step, label, amount, left, code }: Schema<'ExplainedStep'>): Bar {
  if (step === 'billed' || step === 'net') {
    return {
      label: <strong>{label}</strong>,
      to: cents(amount),
      shown: <strong>{dollars(amount)}</strong>,
      tone: step === 'net' ? 'good' : 'info',
    };
  }
  return {
    label: (
      <>
        {label} <span className="dim">{code}</span>
      </>
    ),
    from: cents(left),
    to: cents(sum([left, amount])),
    shown: dollars(amount.startsWith('-') ? amount.slice(1) : `-${amount}`),
    tone: step === 'notCovered' ? 'bad' : 'warn',
  };
}

/** A waterfall: each adjustment takes its piece off the end of what was billed. */
export function BilledToNet({ steps }: { steps: Schema<'ExplainedStep'>[] }) {
  return <Bars bars={steps.map(barOf)} />;
}
