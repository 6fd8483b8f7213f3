CREATE TABLE IF NOT EXISTS ods_sales_hi (
  order_id STRING,
  shop     STRING,
  amount   DECIMAL(12, 2) COMMENT 'Below zero for a refund',
  dt       STRING,
  hh       STRING
)
USING parquet
PARTITIONED BY (dt, hh);

CREATE TEMPORARY VIEW sales_file (order_id STRING, shop STRING, amount DECIMAL(12, 2))
USING csv
OPTIONS (path '${raw_dir}/sales/${sales_day}/${sales_hour}', mode 'FAILFAST');

-- The run at 00:20 loads hour 23 of the day before.
INSERT OVERWRITE TABLE ods_sales_hi PARTITION (dt = '${sales_day}', hh = '${sales_hour}')
SELECT order_id, shop, amount
FROM sales_file;
