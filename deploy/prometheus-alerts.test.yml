# promtool test rules deploy/prometheus-alerts.test.yml
rule_files:
  - prometheus-alerts.yml
evaluation_interval: 30s
tests:
  - name: two replicas give one alert for each kind of alarm, until it is acknowledged
    interval: 1m
    input_series:
      - { series: 'fatigue_alarms_unacknowledged{job="fatigue", instance="a", kind="life_used"}', values: "0 2 2 0" }
      - { series: 'fatigue_alarms_unacknowledged{job="fatigue", instance="b", kind="life_used"}', values: "0 2 2 0" }
      - { series: 'fatigue_alarms_unacknowledged{job="fatigue", instance="a", kind="quiet"}', values: "0 0 0 1" }
    alert_rule_test:
      - { eval_time: 0m, alertname: FatigueLifeAlarm }
      - eval_time: 1m
        alertname: FatigueLifeAlarm
        exp_alerts:
          - exp_labels: { job: fatigue, severity: critical }
            exp_annotations:
              summary: "Alarms on life used that are not acknowledged: 2"
              description: "Find them with `fatigue specimens list --state alarm`, and clear them with `fatigue specimens acknowledge`."
      - { eval_time: 3m, alertname: FatigueLifeAlarm }
      - { eval_time: 2m, alertname: FatigueRigQuiet }
      - eval_time: 3m
        alertname: FatigueRigQuiet
        exp_alerts:
          - exp_labels: { job: fatigue, severity: warning }
            exp_annotations:
              summary: "Alarms on quiet rigs that are not acknowledged: 1"
              description: "A rig that runs without sending its load uses life that is not counted. Check the rig and its logger."

  - name: one replica may be down, but not all of them, and none may lose its database for long
    interval: 1m
    input_series:
      - { series: 'up{job="fatigue", instance="a"}', values: "1 0 0 0 0 0" }
      - { series: 'up{job="fatigue", instance="b"}', values: "1 1 1 1 0 0" }
      - { series: 'fatigue_database_up{job="fatigue", instance="b"}', values: "1 1 0 0 1 1" }
    alert_rule_test:
      - { eval_time: 4m, alertname: FatigueServerDown }
      - eval_time: 5m
        alertname: FatigueServerDown
        exp_alerts:
          - exp_labels: { job: fatigue, severity: critical }
            exp_annotations: { summary: "No replica answers, so no load is counted and no alarm is raised." }
      - { eval_time: 2m, alertname: FatigueDatabaseDown }
      - eval_time: 3m
        alertname: FatigueDatabaseDown
        exp_alerts:
          - exp_labels: { job: fatigue, instance: b, severity: critical }
            exp_annotations: { summary: "b cannot use its database, and acknowledges no load. Its log has the cause." }

  - name: only the replica whose commits are slow is reported
    interval: 1m
    input_series:
      - { series: 'fatigue_commit_duration_seconds_bucket{job="fatigue", instance="a", le="1"}', values: "0+50x20" }
      - { series: 'fatigue_commit_duration_seconds_bucket{job="fatigue", instance="a", le="5"}', values: "0+60x20" }
      - { series: 'fatigue_commit_duration_seconds_bucket{job="fatigue", instance="a", le="+Inf"}', values: "0+60x20" }
      - { series: 'fatigue_commit_duration_seconds_bucket{job="fatigue", instance="b", le="1"}', values: "0+60x20" }
      - { series: 'fatigue_commit_duration_seconds_bucket{job="fatigue", instance="b", le="5"}', values: "0+60x20" }
      - { series: 'fatigue_commit_duration_seconds_bucket{job="fatigue", instance="b", le="+Inf"}', values: "0+60x20" }
    alert_rule_test:
      - { eval_time: 5m, alertname: FatigueCommitsSlow }
      - eval_time: 15m
        alertname: FatigueCommitsSlow
        exp_alerts:
          - exp_labels: { job: fatigue, instance: a, severity: warning }
            exp_annotations: { summary: "Commits on a take more than a second, so rigs learn of alarms late." }
