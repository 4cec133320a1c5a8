/** What a problem rejects. `submission` stands for any unit of a set: a CLM, an INS, a subscriber's inquiry. */
export type ProblemLevel = 'interchange' | 'set' | 'submission' | 'warning';

export interface Problem {
  level: ProblemLevel;
  /** Counting from the first segment of the file; 0 where there is none to name. */
  segment: number;
  /** Never holds a name, birth date, SSN or diagnosis. */
  message: string;
  /** The note code of a TA1 for an interchange; the error code of an IK5 for a set. */
  code?: string;
  place?: ProblemPlace;
}

/** What an IK3 and an IK4 say. */
export interface ProblemPlace {
  segmentId: string;
  /** Counting from ST. */
  position: number;
  loop: string | null;
  segmentCode: string;
  element?: { index: number; component: number; code: string };
}

const MOST_OF_A_LEVEL = 25;

export function isFault(problem: Problem): boolean {
  return problem.level !== 'warning';
}

/** Keeps the first few of each level, so that memory is bounded and warnings never crowd out a fault. */
export function addProblem(problems: Problem[], problem: Problem): void {
  const alike = problems.filter(({ level }) => level === problem.level).length;
  // What is wrong with an envelope, such as its count, is found last and is too telling to drop.
  const limit = problem.place || problem.level !== 'set' ? MOST_OF_A_LEVEL : 2 * MOST_OF_A_LEVEL;
  if (alike < limit) problems.push(problem);
}

/** A sender's value as a message may show it: short, printable and in quotes. */
export function quoted(value: string): string {
  return `"${value.slice(0, 24).replace(/[^ -~]/g, '?')}${value.length > 24 ? '...' : ''}"`;
}
