# Alert rules for Prometheus: add this file to rule_files, and scrape every replica's /metrics under the job name "fatigue".
# Replicas of one installation all report the same database, so the rules take the largest value and fire once for each job.
groups:
  - name: fatigue-test-stand
    rules:
      - alert: FatigueLifeAlarm
        expr: max by (job) (fatigue_alarms_unacknowledged{kind="life_used"}) > 0
        labels:
          severity: critical
        annotations:
          summary: "Alarms on life used that are not acknowledged: {{ $value }}"
          description: "Find them with `fatigue specimens list --state alarm`, and clear them with `fatigue specimens acknowledge`."

      - alert: FatigueRigQuiet
        expr: max by (job) (fatigue_alarms_unacknowledged{kind="quiet"}) > 0
        labels:
          severity: warning
        annotations:
          summary: "Alarms on quiet rigs that are not acknowledged: {{ $value }}"
          description: "A rig that runs without sending its load uses life that is not counted. Check the rig and its logger."

  - name: fatigue-server
    rules:
      - alert: FatigueServerDown
        expr: max by (job) (up{job="fatigue"}) == 0 or absent(up{job="fatigue"})
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "No replica answers, so no load is counted and no alarm is raised."

      - alert: FatigueDatabaseDown
        expr: fatigue_database_up == 0
        for: 30s
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} cannot use its database, and acknowledges no load. Its log has the cause."

      - alert: FatigueCommitsSlow
        expr: histogram_quantile(0.99, sum by (job, instance, le) (rate(fatigue_commit_duration_seconds_bucket[5m]))) > 1
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "Commits on {{ $labels.instance }} take more than a second, so rigs learn of alarms late."
