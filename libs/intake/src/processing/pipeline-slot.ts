const STAGES = ['store', 'decide', 'answer'] as const;

type Stage = (typeof STAGES)[number];

/**
 * One file's place in the pipeline of files that are submitted in a row. It goes through each stage only after the file ahead has left it,
 * so the results are those of one file after another, while Node and PostgreSQL are both kept busy.
 */
export class PipelineSlot {
  private readonly leave: (() => void)[] = [];
  private readonly left = STAGES.map(() => new Promise<void>((resolve) => this.leave.push(resolve)));
  private readonly ahead: Promise<void>[];

  constructor(ahead?: PipelineSlot) {
    this.ahead = ahead?.left ?? [];
  }

  async enter(stage: Stage): Promise<void> {
    const index = STAGES.indexOf(stage);
    this.leaveBefore(index);
    await this.ahead[index];
  }

  /** Call it whatever became of the file. */
  end(): void {
    this.leaveBefore(STAGES.length);
  }

  /** A file that skips a stage must still not let the one behind it overtake the one ahead. */
  private leaveBefore(stage: number): void {
    this.leave.slice(0, stage).forEach((leave, index) => void Promise.resolve(this.ahead[index]).then(leave));
  }
}
