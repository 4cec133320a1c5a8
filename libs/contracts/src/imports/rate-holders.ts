import type { Scope } from '#access';
import { forbidden, notFound, unique } from '#kernel';
import type { ImportRun } from '#reference';
import type { ContractRow } from '../entities/contract.entity';
import type { RateRow } from '../entities/rate.entity';
import { type ContractHolder, mayUseSchedule, mayWrite } from './contract-import.service';

/** Who may see and set a rate: those who hold its contract, or own its schedule. Each check notes its own problem. */
export class RateHolders {
  constructor(
    private readonly holders: ReadonlyMap<string, ContractHolder[]>,
    private readonly scheduleOwners: ReadonlyMap<string, string | null>,
    private readonly contracts: readonly ContractRow[],
  ) {}

  maySee(row: number, { contract, schedule }: RateRow, run: ImportRun): boolean {
    const isVisible = (board: string | null): boolean => board === null || (run.actor.board ?? board) === board;
    if (schedule === null) {
      const visible = this.holders.get(contract)?.some(({ board }) => isVisible(board));
      return visible || run.refuse(row, 'contract', notFound(`contract ${contract}`));
    }
    return isVisible(this.ownerOf(schedule, run.actor)) || this.nameIsTaken(row, schedule, run);
  }

  /** For a rate that the importer may see. */
  mayWrite(row: number, { contract, schedule }: RateRow, run: ImportRun): boolean {
    if (schedule === null) return mayWrite(row, this.holders.get(contract) ?? [], run);
    const owner = this.ownerOf(schedule, run.actor);
    if (owner === null) return run.needsState(row, 'schedule', 'sets the rates of a statewide schedule');
    // A contract may name a schedule before it has rates, and a board must not be the one to price another's.
    const isAwaited =
      !this.scheduleOwners.has(schedule) &&
      this.contracts.some((each) => each.schedule === schedule && !mayUseSchedule(each, owner));
    return !isAwaited || this.nameIsTaken(row, schedule, run);
  }

  boardOf({ contract, schedule }: RateRow, importer: Scope): string | null | undefined {
    return schedule === null ? this.holders.get(contract)?.[0]?.board : this.ownerOf(schedule, importer);
  }

  newSchedules(rates: readonly RateRow[]): string[] {
    return unique(rates.flatMap(({ schedule }) => schedule ?? [])).filter((name) => !this.scheduleOwners.has(name));
  }

  private ownerOf(schedule: string, importer: Scope): string | null {
    const owner = this.scheduleOwners.get(schedule);
    return owner === undefined ? importer.board : owner;
  }

  private nameIsTaken(row: number, schedule: string, run: ImportRun): false {
    return run.refuse(row, 'schedule', forbidden(`The name ${schedule} is in use outside your board. Choose another.`));
  }
}
