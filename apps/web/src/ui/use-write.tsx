import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef } from 'react';
import { refreshAll } from '../api/queries';
import { useLateReport } from './late-outcomes';
import { Failure } from './loaded';
import { toast } from './toast';

/**
 * A write, after which the screen is read again. If the user has moved on by then, they are still told of its failure,
 * or of what `describe` makes of its result: a string in passing, and anything else until it is dismissed.
 */
export function useWrite<Result, Input = void>(
  title: string,
  write: (input: Input) => Promise<Result>,
  describe: (result: Result) => ReactNode,
) {
  const report = useLateReport();
  const left = useRef(false);
  useEffect(() => {
    left.current = false;
    return () => void (left.current = true);
  }, []);

  function tellIfLeft(outcome: ReactNode) {
    if (!left.current || !outcome) return;
    if (typeof outcome === 'string') toast(outcome);
    else report(title, outcome);
  }

  return useMutation({
    mutationFn: write,
    onSuccess: (result) => tellIfLeft(describe(result)),
    onError: (error) => tellIfLeft(<Failure error={error} />),
    onSettled: () => void refreshAll(),
  });
}
