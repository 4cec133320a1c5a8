import type { Segment } from '../reading/segment';

/** One occurrence of a loop. It holds the loops within it, except units and the loops above units. */
export class Loop {
  readonly segments: Segment[] = [];
  readonly children: Loop[] = [];

  constructor(
    /** Such as `2010AA`; empty for the set itself. */
    readonly id: string,
    readonly parent: Loop | null,
  ) {}

  /** Its own first segment with that id and, if given, that first element. */
  segment(id: string, qualifier?: string): Segment | undefined {
    for (const segment of this.segments) if (matches(segment, id, qualifier)) return segment;
    return undefined;
  }

  all(id: string, qualifier?: string): Segment[] {
    return this.segments.filter((segment) => matches(segment, id, qualifier));
  }

  child(id: string): Loop | undefined {
    for (const child of this.children) if (child.id === id) return child;
    return undefined;
  }

  loops(id: string): Loop[] {
    return this.children.filter((child) => child.id === id);
  }

  ancestor(id: string): Loop | undefined {
    return this.parent?.id === id ? this.parent : this.parent?.ancestor(id);
  }
}

function matches(segment: Segment, id: string, qualifier: string | undefined): boolean {
  return segment.id === id && (qualifier === undefined || segment.code(1) === qualifier);
}
