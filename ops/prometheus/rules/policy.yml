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

      - alert: UnitNotReplaced
        expr: rule:gateway_alerts_raised:increase5m{rule="unit_not_replaced"} > 0
        labels: {audience: cta}
        annotations:
          summary: "The only unit was released before it arrived ({{ $labels.territory }})"
          summary_fr: "Le seul engin a été libéré avant d'arriver ({{ $labels.territory }})"
          runbook: docs/runbook.md#unitnotreplaced

      - alert: ResourceMissing
        expr: rule:gateway_alerts_raised:increase5m{rule="resource_missing"} > 0
        labels: {audience: cta}
        annotations:
          summary: "A needed resource has not been sent ({{ $labels.territory }})"
          summary_fr: "Un moyen nécessaire n'est pas engagé ({{ $labels.territory }})"
          runbook: docs/runbook.md#resourcemissing

      - alert: HelpNotArrived
        expr: rule:gateway_alerts_raised:increase5m{rule="help_not_arrived"} > 0
        labels: {audience: cta+crra}
        annotations:
          summary: "Help has not arrived ({{ $labels.territory }})"
          summary_fr: "Les secours ne sont pas arrivés ({{ $labels.territory }})"
          runbook: docs/runbook.md#helpnotarrived

      - alert: CallUndecided
        expr: rule:gateway_alerts_raised:increase5m{rule=~"call_undecided|regulation_missing"} > 0
        labels: {audience: cta+crra}
        annotations:
          summary: "A call is still without a decision ({{ $labels.territory }})"
          summary_fr: "Un appel reste sans décision ({{ $labels.territory }})"
          runbook: docs/runbook.md#callundecided

      - alert: UrgentBilanUnanswered
        expr: rule:gateway_alerts_raised:increase5m{rule="urgent_bilan_unanswered"} > 0
        labels: {audience: crra}
        annotations:
          summary: "An urgent bilan has had no answer ({{ $labels.territory }})"
          summary_fr: "Un bilan urgent est sans réponse ({{ $labels.territory }})"
          runbook: docs/runbook.md#urgentbilanunanswered

      - alert: SmurNotDeparted
        expr: rule:gateway_alerts_raised:increase5m{rule="smur_not_departed"} > 0
        labels: {audience: crra}
        annotations:
          summary: "The SMUR that was decided has not left ({{ $labels.territory }})"
          summary_fr: "Le SMUR décidé n'est pas parti ({{ $labels.territory }})"
          runbook: docs/runbook.md#smurnotdeparted

      - alert: RequestRefused
        expr: rule:gateway_alerts_raised:increase5m{rule="request_refused"} > 0
        labels: {audience: crra}
        annotations:
          summary: "The CTA has refused a request ({{ $labels.territory }})"
          summary_fr: "Le CTA a refusé une demande ({{ $labels.territory }})"
          runbook: docs/runbook.md#requestrefused

      - alert: TransportOverdue
        expr: rule:gateway_alerts_raised:increase5m{rule=~"transport_overdue|hospital_wait", severity!="info"} > 0
        labels: {audience: cta}
        annotations:
          summary: "An ambulance is overdue ({{ $labels.territory }})"
          summary_fr: "Une ambulance tarde ({{ $labels.territory }})"
          runbook: docs/runbook.md#transportoverdue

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
            rule=~"transport_unregulated|left_on_scene_unregulated|outcome_against_decision|refusal_invalid|simplified_bilan_ineligible|reinforcement_missing"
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

      # A rule that a pack defines for itself.
      - alert: LocalRuleBroken
        expr: |
          rule:gateway_alerts_raised:increase5m{severity!="info"} > 0
          and on (rule) gateway_rule_info{local="true"}
        labels: {audience: cta+crra}
        annotations:
          summary: "A local rule was broken: {{ $labels.rule }} ({{ $labels.territory }})"
          summary_fr: "Écart à une règle locale : {{ $labels.rule }} ({{ $labels.territory }})"
          runbook: docs/runbook.md#localrulebroken
