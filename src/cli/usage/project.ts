import { type Command, Option } from 'commander';
import { LATEST_EDITION } from '../../project/edition.ts';
import { collectParam, once, wholeNumber } from '../options.ts';
import type { Add } from './add.ts';

export function addProjectCommands(program: Command, command: Add): void {
  program.commandsGroup('Project:');
  command('init [dir]', 'make a new project', () => import('../commands/init.ts')).option(
    '--demo',
    'with the shipped pipelines',
  );
  command(
    'demo',
    'deploy the shipped pipelines, run their last three dates, and watch',
    () => import('../commands/demo.ts'),
  );
  command('import <dir>', 'make a workflow from a folder of SQL files', () => import('../commands/import.ts'))
    .option('--as <name>', "what to call it (default: the folder's name)")
    .option('--encoding <name>', 'of files that are not Unicode, such as gbk or shift_jis')
    .option('--dry-run', 'show what it would make, and write nothing');
  command('doctor', 'check Node, Java, Spark, the metastore and the state', () => import('../commands/doctor.ts'));
  command('check', 'validate the working files, without Spark', () => import('../commands/check.ts'))
    .option('--edition <number>', 'as that edition would', wholeNumber(LATEST_EDITION))
    .option('--json', 'as JSON');
  command('render <node>', "print a working file's SQL as it would be sent", () => import('../commands/render.ts'))
    .option('--date <bizdate>', 'for the first slot of this bizdate', once)
    .option('--at <time>', 'for this time', once)
    .option('--param <name=value>', 'override a parameter (repeatable)', collectParam)
    .option('--checks', 'the queries of its data checks instead');
  command('lineage [node|table]', 'trace a node, a table or a SQL file', () => import('../commands/lineage.ts'))
    .option('--table', 'the table, where a node has the same name')
    .option('--upstream', 'only what it comes from')
    .option('--downstream', 'only what comes from it')
    .option('--date <bizdate>', 'with the partitions that the node reads and writes for this date', once)
    .option('--depth <nodes>', 'no further than this many nodes', wholeNumber(100_000))
    .addOption(
      new Option('-f, --file <file>', 'the tables that this SQL file reads and writes; needs no project').conflicts([
        'table',
        'upstream',
        'downstream',
        'depth',
        'date',
      ]),
    )
    .option('--encoding <name>', 'of that file, such as gbk')
    .option('--json', 'as JSON');
  command('next <node>', "list a node's coming slots, by the working files", () => import('../commands/next.ts'))
    .option('--after <time>', 'instead of now')
    .option('-n <count>', 'how many', wholeNumber(100_000), 5)
    .option('--json', 'as JSON');
}
