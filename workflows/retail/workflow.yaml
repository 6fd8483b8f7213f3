# yaml-language-server: $schema=../../.schemas/workflow.json
# A chain of shops, from hourly sales to a monthly report. No SQL node names another: their filters give the order.
schedule: "15 0 * * *"
params:
  # The first two are of the hour that has just ended.
  sales_day: $[yyyy-mm-dd-1/24]
  sales_hour: $[hh24-1/24]
  report_month: ${yyyy-mm}
nodes:
  sync_sales:
    schedule: "20 * * * *"
    shell: node generate-sales.mjs
    description: Writes an hour of sample sales, unless that hour has a file
  ods_sales_hi:
    schedule: "20 * * * *"
    description: One typed row for each sale or refund of the hour
    depends: [sync_sales]
  dwd_sales_di:
    description: Each shop's orders and takings of the day
    checks:
      - unique: [shop]
  dws_sales_7d:
    description: Each shop's last seven days
  dws_sales_mtd:
    description: Each shop's month to date
  dws_shop_balance:
    description: Each shop's balance, from yesterday's and the day's takings
  ads_sales_monthly:
    schedule: "0 6 1 * *"
    description: Each shop's month, with its best day and closing balance
