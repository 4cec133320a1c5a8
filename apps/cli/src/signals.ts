const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** For a command that runs until it is told to stop. A second signal ends the process at once. */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      for (const signal of SIGNALS) process.off(signal, stop);
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, stop);
  });
}
