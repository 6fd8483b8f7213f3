// Writes one hour of made-up sales, the same every time. A node's parameters arrive as environment variables.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';

const SHOPS = ['harbour', 'market', 'station'];
const { raw_dir: rawDir = '', sales_day: day = '', sales_hour: hour = '' } = process.env;

if (/^[a-z][a-z\d+.-]*:\//i.test(rawDir)) console.log(`${rawDir} is not a plain local path: left alone.`);
else if (isAbsolute(rawDir) && /^\d{4}-\d\d-\d\d \d\d$/.test(`${day} ${hour}`))
  writeHour(join(rawDir, 'sales', day, hour));
else {
  console.error('Give raw_dir as an absolute path, sales_day as yyyy-mm-dd and sales_hour as two digits.');
  process.exitCode = 1;
}

function writeHour(folder) {
  const file = join(folder, 'sales.csv');
  if (existsSync(file)) return console.log(`${file} is there: left alone.`);
  const [count, ...bytes] = createHash('sha256').update(`${day} ${hour}`).digest();
  const lines = bytes.slice(0, 4 + (count % 9)).map((byte, index) => {
    const isRefund = byte % 11 === 0;
    return `${day}-${hour}-${index},${SHOPS[index % SHOPS.length]},${((isRefund ? -1 : 1) * (2 + byte / 4)).toFixed(2)}\n`;
  });
  mkdirSync(folder, { recursive: true });
  // Spark skips hidden files, so it sees the whole hour or nothing.
  const draft = join(folder, `.sales.csv.${process.pid}`);
  writeFileSync(draft, lines.join(''));
  renameSync(draft, file);
  console.log(`Wrote ${lines.length} sales to ${file}.`);
}
