// The files that `init` writes.
import { LATEST_EDITION } from '../edition.ts';
import { SCHEMA_LINKS } from '../json-schema.ts';

const MODES = {
  warm: 'one Spark server, which tminus starts and keeps for all nodes',
  cli: 'one spark-sql process for each node; on Spark 4.0 or later, warm is faster',
};

export interface Choices {
  demo: boolean;
  mode?: keyof typeof MODES;
}

export function projectFile(name: string, timezone: string, { demo, mode = 'warm' }: Choices): string {
  const params = `params:
  # The demo generates its input here. Point it at real files to run on those.
  raw_dir: \${project_dir}/state/raw
`;
  return `${SCHEMA_LINKS.project}
name: ${name}
edition: ${LATEST_EDITION}
timezone: ${timezone}
${demo ? params : ''}engines:
  default:
    mode: ${mode} # ${MODES[mode]}
`;
}

export const EXAMPLE_WORKFLOW = {
  'workflows/example/workflow.yaml': `${SCHEMA_LINKS.workflow}
schedule: "30 0 * * *" # every day at 00:30, for the day before
nodes:
  daily_orders: # runs daily_orders.sql
    description: Three made-up orders a day
  daily_revenue:
    description: The day's order count and revenue
    depends: [daily_orders]
`,
  'workflows/example/daily_orders.sql': `CREATE TABLE IF NOT EXISTS daily_orders (item STRING, price DECIMAL(10, 2), dt STRING)
USING parquet
PARTITIONED BY (dt);

-- \${ds} is the bizdate. Overwriting just its partition makes the node safe to run again.
INSERT OVERWRITE TABLE daily_orders PARTITION (dt = '\${ds}')
VALUES ('tea', 3.50), ('coffee', 4.00), ('cake', 5.25);
`,
  'workflows/example/daily_revenue.sql': `CREATE TABLE IF NOT EXISTS daily_revenue (orders BIGINT, revenue DECIMAL(20, 2), dt STRING)
USING parquet
PARTITIONED BY (dt);

INSERT OVERWRITE TABLE daily_revenue PARTITION (dt = '\${ds}')
SELECT count(*) AS orders, sum(price) AS revenue
FROM daily_orders
WHERE dt = '\${ds}';
`,
};
