CREATE TABLE IF NOT EXISTS ads_sales_monthly (
  shop            STRING,
  takings         DECIMAL(18, 2),
  best_day        STRING,
  closing_balance DECIMAL(18, 2),
  month           STRING
)
USING parquet
PARTITIONED BY (month);

-- It runs on the first, when the bizdate is the last day of the month before.
INSERT OVERWRITE TABLE ads_sales_monthly PARTITION (month = '${report_month}')
SELECT
  sales.shop,
  sum(sales.takings) AS takings,
  max_by(sales.dt, struct(sales.takings, sales.dt)) AS best_day,
  max(closing.balance) AS closing_balance
FROM dwd_sales_di AS sales
LEFT JOIN dws_shop_balance AS closing ON closing.shop = sales.shop AND closing.dt = '${ds}'
WHERE sales.dt LIKE '${report_month}-%'
GROUP BY sales.shop;
