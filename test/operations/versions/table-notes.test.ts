import { expect, test } from 'vitest';
import { VersionRig } from './support.ts';

const sql = (code) => ({ type: 'sql', code });
const FILL = 'INSERT OVERWRITE TABLE t SELECT 1';
const CREATE = 'CREATE TABLE IF NOT EXISTS t (n INT)';
const [writer, reader] = [sql(`${CREATE}; ${FILL}`), sql('INSERT OVERWRITE TABLE u SELECT * FROM t')];
const UNWRITTEN = /`reader` reads t, which no sql node writes now that `writer` does not/;
const KEPT = /changes the CREATE TABLE IF NOT EXISTS of t, .*ALTER TABLE t /;

test.each([
  ['the only writer goes', { reader }, [UNWRITTEN]],
  ['the writer turns to another table', { writer: sql('INSERT OVERWRITE TABLE v SELECT 1'), reader }, [UNWRITTEN]],
  [
    'the writer is renamed',
    { renamed: writer, reader },
    [/code of `writer`, and none of its history.*mark-success renamed/],
  ],
  ['a time zone changes', { writer, reader: { ...reader, timezone: 'Asia/Tokyo' } }, [/time zone of reader changes/]],
  ['a node becomes hourly', { writer, reader: { ...reader, cron: '0 * * * *' } }, [/slots a day of reader changes/]],
  ['only the hour changes', { writer, reader: { ...reader, cron: '0 5 * * *' } }, []],
  ['the reader infers nothing', { reader: { ...reader, infer: false } }, []],
  ['a column is added', { writer: sql(`${CREATE.replace(')', ', m INT)')}; ${FILL}`), reader }, [KEPT]],
  ['only case and the query change', { writer: sql(`${CREATE.toLowerCase()}; ${FILL} + 1`), reader }, []],
  ['the table is dropped first', { writer: sql(`DROP TABLE t; ${CREATE.replace('n ', 'm ')}; ${FILL}`), reader }, []],
])('what a deployment says of tables when %s', (_, nodes, notes) => {
  const said = new VersionRig({ writer, reader }).preview(nodes).notes;
  expect(said.filter((note) => !/^(?:These dependencies| )/.test(note))).toEqual(
    notes.map((note) => expect.stringMatching(note)),
  );
});
