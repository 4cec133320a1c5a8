/**
 * Corrections share this lock. Finalizing, and sending claims to the state, take it alone and for one
 * provider at a time, so a claim is either wholly in a run or not in it.
 */
export function providerLock(upi: string): string {
  return `claims of provider ${upi}`;
}
