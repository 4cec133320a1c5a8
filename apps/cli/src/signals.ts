const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Hears the first signal to stop, until it is closed. A second signal ends the process at once. */
export class StopRequest {
  readonly heard: Promise<NodeJS.Signals>;
  private resolve: (signal: NodeJS.Signals) => void = () => {};

  constructor() {
    this.heard = new Promise((resolve) => (this.resolve = resolve));
    for (const signal of SIGNALS) process.on(signal, this.hear);
  }

  close(): void {
    for (const signal of SIGNALS) process.off(signal, this.hear);
  }

  private readonly hear = (signal: NodeJS.Signals): void => {
    this.close();
    this.resolve(signal);
  };
}

/** A command was stopped before its end. */
export class Interrupted extends Error {
  constructor(readonly signal: NodeJS.Signals) {
    super('Stopped. Finished steps are kept and the one in hand is undone. Run the command again to go on.');
  }
}

/** For a command that runs until it is told to stop. */
export function stopRequested(): Promise<NodeJS.Signals> {
  return new StopRequest().heard;
}
