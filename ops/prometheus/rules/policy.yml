# Breaches of the policy, for the call rooms. `severity` is the pack's own.
#
# Each fires for five minutes after a new breach, not while one is open: some stay open for a
# day, and would hide all that follow. There is no hold time, as the deadline was one.
groups:
  - name: gateway-policy
    rules:
      # increase() misses what a process raised before its first scrape, which is when the
      # timers of an outage fire. All that a young counter holds is new, so it is taken whole.
      - record: rule:gateway_alerts_raised:increase5m
        expr: |
          sum by (territory, rule, severity) (
            (gateway_alerts_raised_total > 0 and on (instance) time() - gateway_start_time_seconds < 300)
            or increase(gateway_alerts_raised_total[5m])
          )

      - alert: DepartureMissing
        expr: rule:gateway_alerts_raised:increase5m{rule="departure_missing"} > 0
        labels: {audience: cta}
        annotations:
          summary: "Help is owed and no departure is known ({{ $labels.territory }})"
          summary_fr: "Secours dus, aucun départ connu ({{ $labels.territory }})"
          runbook: docs/runbook.md#departuremissing

      - alert: UnitNotDeparted
        expr: rule:gateway_alerts_raised:increase5m{rule="unit_not_departed"} > 0
        labels: {audience: cta}
        annotations:
          summary: "A unit was sent and reports no status ({{ $labels.territory }})"
          summary_fr: "Un engin engagé ne transmet aucun statut ({{ $labels.territory }})"
          runbook: docs/runbook.md#unitnotdeparted

      - alert: TransferMissing
        expr: rule:gateway_alerts_raised:increase5m{rule="transfer_missing"} > 0
        labels: {audience: cta+crra}
        annotations:
          summary: "A call was not transferred in time ({{ $labels.territory }})"
          summary_fr: "Un appel n'a pas été transféré à temps ({{ $labels.territory }})"
          runbook: docs/runbook.md#transfermissing

      - alert: TransferUnanswered
        expr: rule:gateway_alerts_raised:increase5m{rule="transfer_unanswered"} > 0
        labels: {audience: cta+crra}
        annotations:
          summary: "A conference was not picked up ({{ $labels.territory }})"
          summary_fr: "Une conférence n'a pas été décrochée ({{ $labels.territory }})"
          runbook: docs/runbook.md#transferunanswered

      - alert: PoliceNotInformed
        expr: rule:gateway_alerts_raised:increase5m{rule="police_not_informed"} > 0
        labels: {audience: cta+crra}
        annotations:
          summary: "A weapon or a danger, and the police were not told ({{ $labels.territory }})"
          summary_fr: "Arme ou danger, forces de l'ordre non prévenues ({{ $labels.territory }})"
          runbook: docs/runbook.md#policenotinformed

      - alert: BilanLate
        expr: rule:gateway_alerts_raised:increase5m{rule="bilan_late"} > 0
        labels: {audience: cta}
        annotations:
          summary: "A unit on scene has sent no bilan ({{ $labels.territory }})"
          summary_fr: "Un engin sur les lieux n'a pas transmis de bilan ({{ $labels.territory }})"
          runbook: docs/runbook.md#bilanlate

      - alert: RegulationLate
        expr: rule:gateway_alerts_raised:increase5m{rule="regulation_late"} > 0
        labels: {audience: cta+crra}
        annotations:
          summary: "A bilan has had no answer ({{ $labels.territory }})"
          summary_fr: "Un bilan est resté sans réponse ({{ $labels.territory }})"
          runbook: docs/runbook.md#regulationlate

      - alert: VictimNeedsRegulation
        expr: |
          rule:gateway_alerts_raised:increase5m{
            rule=~"transport_unregulated|left_on_scene_unregulated|refusal_invalid|simplified_bilan_ineligible|reinforcement_missing"
          } > 0
        labels: {audience: crra}
        annotations:
          summary: "A victim needs the regulator: {{ $labels.rule }} ({{ $labels.territory }})"
          summary_fr: "Une victime relève du régulateur : {{ $labels.rule }} ({{ $labels.territory }})"
          runbook: docs/runbook.md#victimneedsregulation

      - alert: MassCasualty
        expr: rule:gateway_alerts_raised:increase5m{rule="mass_casualty"} > 0
        labels: {audience: cta+crra}
        annotations:
          summary: "Many victims: the pack's threshold is passed ({{ $labels.territory }})"
          summary_fr: "Nombreuses victimes : le seuil du protocole est franchi ({{ $labels.territory }})"
          runbook: docs/runbook.md#masscasualty

      - alert: ProcedureNotFollowed
        expr: |
          rule:gateway_alerts_raised:increase5m{
            rule=~"departure_unregulated|bilan_wrong_channel|outcome_missing|call_missing|status_out_of_sequence",
            severity!="info"
          } > 0
        labels: {audience: cta}
        annotations:
          summary: "A step of the procedure was missed: {{ $labels.rule }} ({{ $labels.territory }})"
          summary_fr: "Écart à la procédure : {{ $labels.rule }} ({{ $labels.territory }})"
          runbook: docs/runbook.md#procedurenotfollowed
