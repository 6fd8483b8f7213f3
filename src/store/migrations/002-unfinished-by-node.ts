/** A reader of years of partitions finds the few instances that hold it up without reading the others. */
export const unfinishedByNode = `
CREATE INDEX instances_unfinished_by_node ON instances (node, bizdate, scheduled_at) WHERE phase <> 'success' OR frozen;
`;
