CREATE TABLE IF NOT EXISTS dws_sales_7d (shop STRING, orders BIGINT, takings DECIMAL(18, 2), dt STRING)
USING parquet
PARTITIONED BY (dt);

INSERT OVERWRITE TABLE dws_sales_7d PARTITION (dt = '${ds}')
SELECT shop, sum(orders) AS orders, sum(takings) AS takings
FROM dwd_sales_di
WHERE dt BETWEEN date_sub('${ds}', 6) AND '${ds}'
GROUP BY shop;
