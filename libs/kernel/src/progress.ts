/** Told how far long work has come. The command draws a bar from it, and a job stores it. */
export type Progress = (done: number, total: number | undefined, label: string) => void;
