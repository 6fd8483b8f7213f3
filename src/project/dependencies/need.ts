import type { Dependency } from '../../graph/node.ts';
import type { Runs } from '../../graph/partitions/link.ts';
import type { Reading } from './readings.ts';

/** What one node needs of another, or of itself, going by their SQL. */
export interface Need {
  writer: string;
  readings: Reading[];
  /** Only what the partitions show makes it a dependency, and it gives way to any other. */
  isOptional: boolean;
  /** At most a plain one and one by partition. */
  dependencies: Dependency[];
  /** The same where only some of the writer's runs may count. `plain` goes by tables alone. */
  limitedTo(runs: Runs | 'plain'): Dependency[];
}
