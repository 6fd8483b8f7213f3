# yaml-language-server: $schema=./.schemas/project.json
name: demo
edition: 2
timezone: Asia/Shanghai
params:
  # The demo generates its input here. Point it at real files to run on those.
  raw_dir: ${project_dir}/state/raw
engines:
  default:
    mode: auto # one warm Spark server for all nodes; before Spark 4.0, one spark-sql process for each
