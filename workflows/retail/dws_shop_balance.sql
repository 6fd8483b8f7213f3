CREATE TABLE IF NOT EXISTS dws_shop_balance (shop STRING, balance DECIMAL(18, 2), dt STRING)
USING parquet
PARTITIONED BY (dt);

-- It reads its own yesterday, so its dates run in order, and a correction carries forward.
INSERT OVERWRITE TABLE dws_shop_balance PARTITION (dt = '${ds}')
SELECT shop, sum(amount) AS balance
FROM (
  SELECT shop, balance AS amount FROM dws_shop_balance WHERE dt = date_sub('${ds}', 1)
  UNION ALL
  SELECT shop, takings AS amount FROM dwd_sales_di WHERE dt = '${ds}'
) AS movements
GROUP BY shop;
