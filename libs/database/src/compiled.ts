/**
 * A function from its text, which holds only names from our own entities and SQL. A literal reads or builds a wide
 * row several times faster than a loop over its names does.
 */
export function compiled<Made>(source: string): Made {
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  return (new Function(`return ${source};`) as () => Made)();
}
