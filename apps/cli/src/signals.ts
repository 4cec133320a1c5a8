const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** A command was stopped before its end. */
export class Interrupted extends Error {
  constructor(readonly signal: NodeJS.Signals) {
    super('Stopped. Finished steps are kept and the one in hand is undone. Run the command again to go on.');
  }
}

/** Gives the work a promise of the first signal to stop. A second signal ends the process at once. */
export async function listeningForStop(work: (stop: Promise<NodeJS.Signals>) => Promise<void>): Promise<void> {
  let hear: (signal: NodeJS.Signals) => void = () => {};
  const stop = new Promise<NodeJS.Signals>((resolve) => (hear = resolve));
  const deafen = () => SIGNALS.forEach((signal) => process.off(signal, hear));
  for (const signal of SIGNALS) process.on(signal, hear);
  void stop.then(deafen);
  await work(stop).finally(deafen);
}
