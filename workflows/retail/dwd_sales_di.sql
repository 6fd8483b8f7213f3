CREATE TABLE IF NOT EXISTS dwd_sales_di (shop STRING, orders BIGINT, takings DECIMAL(18, 2), dt STRING)
USING parquet
PARTITIONED BY (dt);

-- This waits for the 24 runs that load the day, from 01:20 to 00:20 the next morning.
INSERT OVERWRITE TABLE dwd_sales_di PARTITION (dt = '${ds}')
SELECT shop, count_if(amount > 0) AS orders, sum(amount) AS takings
FROM ods_sales_hi
WHERE dt = '${ds}'
GROUP BY shop;
