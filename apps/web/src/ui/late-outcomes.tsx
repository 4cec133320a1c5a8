import { CloseButton } from '@mantine/core';
import { createContext, type ReactNode, use, useState } from 'react';
import { Panel } from './page';

interface LateOutcome {
  id: number;
  title: string;
  content: ReactNode;
}

const Report = createContext<(title: string, content: ReactNode) => void>(() => undefined);

export const useLateReport = () => use(Report);

let lastId = 0;

/** Keeps the outcome of a write whose dialog or page was left before it ended, until that has been read. */
export function LateOutcomes({ children }: { children: ReactNode }) {
  const [outcomes, setOutcomes] = useState<LateOutcome[]>([]);

  function report(title: string, content: ReactNode) {
    const outcome = { id: ++lastId, title, content };
    setOutcomes((earlier) => [...earlier, outcome]);
  }

  const dismiss = (id: number) => setOutcomes(outcomes.filter((outcome) => outcome.id !== id));
  return (
    <Report value={report}>
      {children}
      {outcomes.length > 0 && (
        <aside className="late-outcomes" aria-label="Finished meanwhile">
          {outcomes.map(({ id, title, content }) => (
            <Panel key={id} title={title} actions={<CloseButton aria-label="Dismiss" onClick={() => dismiss(id)} />}>
              {content}
            </Panel>
          ))}
        </aside>
      )}
    </Report>
  );
}
