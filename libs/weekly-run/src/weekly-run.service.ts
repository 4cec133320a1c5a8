import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import { unique } from '#kernel';
import {
  type BoardRunOptions,
  CheckPostingService,
  FinalizationService,
  type FinalizeResult,
  type PostResult,
  type RegisterResult,
  RegisterService,
  type Trouble,
} from '#payables';
import { type IssueResult, RemittanceIssueService, RemittanceService, type SaveDocument } from '#remittance';

/** Without `save`, everything is stored and can be fetched, and no file is written. */
export interface SavingOptions extends BoardRunOptions {
  save?: SaveDocument | undefined;
}

interface Saved {
  written: string[];
}

export type SavedRegisters = RegisterResult & Saved;
export type RemitResult = IssueResult & Saved;

export interface CycleResult {
  finalize: FinalizeResult;
  register: SavedRegisters;
  post: PostResult;
  remit: RemitResult;
  /** Of all four steps. */
  written: string[];
  warnings: string[];
  troubles: Trouble[];
}

/** The steps of the week with their files, and all four in order. Each finishes whatever an earlier run left. */
@Injectable()
export class WeeklyRunService {
  constructor(
    private readonly finalization: FinalizationService,
    private readonly registers: RegisterService,
    private readonly checkPosting: CheckPostingService,
    private readonly remittanceIssue: RemittanceIssueService,
    private readonly remittances: RemittanceService,
  ) {}

  async cycle(actor: Actor, options: SavingOptions = {}): Promise<CycleResult> {
    const finalize = await this.finalization.finalize(actor, options);
    const register = await this.register(actor, options);
    const post = await this.checkPosting.post(actor, options);
    const remit = await this.remit(actor, options);
    const written = [...register.written, ...remit.written];
    const warnings = unique([...finalize.warnings, ...register.warnings]);
    return { finalize, register, post, remit, written, warnings, troubles: [...finalize.troubles, ...remit.troubles] };
  }

  async register(actor: Actor, { save, ...options }: SavingOptions = {}): Promise<SavedRegisters> {
    const result = await this.registers.register(actor, options);
    const written: string[] = [];
    if (!save) return { ...result, written };
    for (const { register } of result.registers) {
      const { sheet, page } = await this.registers.documents(actor, register);
      written.push(await save(sheet), await save(page));
    }
    return { ...result, written };
  }

  async remit(actor: Actor, { save, ...options }: SavingOptions = {}): Promise<RemitResult> {
    const result = await this.remittanceIssue.issue(actor, options);
    if (!save) return { ...result, written: [] };
    const { written, troubles } = await this.remittances.saveUnwritten(actor, save, options);
    return { ...result, written, troubles: [...result.troubles, ...troubles] };
  }
}
