import { Session } from '../resolve/session.ts';
import type { Grouping } from './grouping.ts';
import type { Spot, StreamFault } from './passage.ts';
import type { DeclaredTable, PlacedSql, StreamStep } from './plan.ts';

/** What is known of the rows of a view or a query. */
export interface Rows {
  isStreaming: boolean;
  hasWatermark: boolean;
  /** Where they are first aggregated, if they stream and are. */
  aggregatedAt?: Spot;
  grouping?: Grouping;
  /** Their names, where all are known. */
  columns?: string[];
}

/** What the statements so far have made. */
export class Translation {
  readonly faults: StreamFault[] = [];
  readonly databases: PlacedSql[] = [];
  readonly tables: DeclaredTable[] = [];
  readonly steps: StreamStep[] = [];
  /** By lower-case name. */
  readonly views = new Map<string, Rows>();
  /** Tables that are dropped, and not yet created again. */
  readonly dropped = new Map<string, Spot>();
  /** Gives a table its name in full, under the last USE. */
  readonly session = new Session();

  declared(name: string | undefined): DeclaredTable | undefined {
    return this.tables.find((table) => table.name === name);
  }
}
