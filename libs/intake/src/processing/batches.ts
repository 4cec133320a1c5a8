import { inScope } from '#access';
import { required } from '#kernel';
import { readX12, type TransactionSet } from '#x12';
import type { HandlerRegistryService } from '../handlers/handler-registry.service';
import type { ReadUnit, TransactionHandler } from '../handlers/transaction-handler';
import { type DeliveryContext, watched } from './delivery-context';
import type { Verdicts } from './verdicts';

export interface PlacedUnit {
  segment: number;
  interchange: number;
  setOrdinal: number;
  read: ReadUnit<unknown, unknown>;
}

/** Consecutive units for one handler and one board. */
export interface Batch {
  handler: TransactionHandler;
  board: string;
  /** ISA08. */
  receiver: string;
  test: boolean;
  units: PlacedUnit[];
}

/** The units of the sets that stand, of either the test interchanges or the real ones, in file order. */
export async function* readBatches(
  context: DeliveryContext,
  verdicts: Verdicts,
  handlers: HandlerRegistryService,
  { test, lines }: { test: boolean; lines: number },
): AsyncGenerator<Batch> {
  const wantsUnits = (set: TransactionSet) => {
    const destination = verdicts.destinationOf(set);
    return destination?.test === test && inScope(context.sender, destination);
  };
  let batch: Batch | undefined;
  let size = 0;
  let current: { set: TransactionSet; handler: TransactionHandler; board: string } | undefined;
  for await (const events of readX12(watched(context, test ? 'Trying' : 'Deciding'), {
    guides: handlers.guides,
    wantsUnits,
  })) {
    for (const event of events) {
      if (event.kind !== 'unit') continue;
      const { set, loop } = event.unit;
      if (current?.set !== set) {
        const { board } = required(verdicts.destinationOf(set), 'a board');
        current = { set, board, handler: handlers.of(required(set.guide, 'a guide')) };
      }
      const { handler, board } = current;
      const receiver = set.group.interchange.header?.receiver ?? board;
      if (batch?.handler !== handler || batch.board !== board || batch.receiver !== receiver || size >= lines) {
        if (batch) yield batch;
        batch = { handler, board, receiver, test, units: [] };
        size = 0;
      }
      const read = handler.read(event.unit);
      const segment = required(loop.segments[0], 'a first segment').number;
      batch.units.push({ segment, interchange: set.group.interchange.ordinal, setOrdinal: set.ordinal, read });
      size += Math.max(read.lines ?? 1, read.findings.length, 1);
    }
  }
  if (batch) yield batch;
}

/** Works on each item while the next is being made. */
export async function overlapped<Item>(
  items: AsyncGenerator<Item>,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  try {
    for (let next = await items.next(); !next.done;) {
      const [worked, following] = await Promise.allSettled([work(next.value), items.next()]);
      if (worked.status === 'rejected') throw worked.reason;
      if (following.status === 'rejected') throw following.reason;
      next = following.value;
    }
  } finally {
    await items.return(undefined);
  }
}
