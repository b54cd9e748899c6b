rule_files: [../rules/policy.yml]
evaluation_interval: 1m
tests:
  - name: a departure is owed
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="departure_missing", severity="critical"}'
        values: 7 7 8x8
    alert_rule_test:
      - {eval_time: 1m, alertname: DepartureMissing, exp_alerts: []}
      - eval_time: 2m
        alertname: DepartureMissing
        exp_alerts:
          - exp_labels: {territory: north, rule: departure_missing, severity: critical, audience: cta}
            exp_annotations:
              summary: "Help is owed and no departure is known (north)"
              summary_fr: "Secours dus, aucun départ connu (north)"
              runbook: docs/runbook.md#departuremissing
      - {eval_time: 8m, alertname: DepartureMissing, exp_alerts: []}

  - name: a unit stays at its station
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="unit_not_departed", severity="critical"}'
        values: 7 7 8x8
    alert_rule_test:
      - {eval_time: 1m, alertname: UnitNotDeparted, exp_alerts: []}
      - eval_time: 2m
        alertname: UnitNotDeparted
        exp_alerts:
          - exp_labels: {territory: north, rule: unit_not_departed, severity: critical, audience: cta}
            exp_annotations:
              summary: "A unit was sent and reports no status (north)"
              summary_fr: "Un engin engagé ne transmet aucun statut (north)"
              runbook: docs/runbook.md#unitnotdeparted
      - {eval_time: 8m, alertname: UnitNotDeparted, exp_alerts: []}

  - name: a transfer is missed
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="transfer_missing", severity="critical"}'
        values: 7 7 8x8
    alert_rule_test:
      - {eval_time: 1m, alertname: TransferMissing, exp_alerts: []}
      - eval_time: 2m
        alertname: TransferMissing
        exp_alerts:
          - exp_labels: {territory: north, rule: transfer_missing, severity: critical, audience: cta+crra}
            exp_annotations:
              summary: "A call was not transferred in time (north)"
              summary_fr: "Un appel n'a pas été transféré à temps (north)"
              runbook: docs/runbook.md#transfermissing
      - {eval_time: 8m, alertname: TransferMissing, exp_alerts: []}

  - name: a conference rings on
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="transfer_unanswered", severity="critical"}'
        values: 7 7 8x8
    alert_rule_test:
      - {eval_time: 1m, alertname: TransferUnanswered, exp_alerts: []}
      - eval_time: 2m
        alertname: TransferUnanswered
        exp_alerts:
          - exp_labels: {territory: north, rule: transfer_unanswered, severity: critical, audience: cta+crra}
            exp_annotations:
              summary: "A conference was not picked up (north)"
              summary_fr: "Une conférence n'a pas été décrochée (north)"
              runbook: docs/runbook.md#transferunanswered
      - {eval_time: 8m, alertname: TransferUnanswered, exp_alerts: []}

  - name: the police are not told
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="police_not_informed", severity="critical"}'
        values: 7 7 8x8
    alert_rule_test:
      - {eval_time: 1m, alertname: PoliceNotInformed, exp_alerts: []}
      - eval_time: 2m
        alertname: PoliceNotInformed
        exp_alerts:
          - exp_labels: {territory: north, rule: police_not_informed, severity: critical, audience: cta+crra}
            exp_annotations:
              summary: "A weapon or a danger, and the police were not told (north)"
              summary_fr: "Arme ou danger, forces de l'ordre non prévenues (north)"
              runbook: docs/runbook.md#policenotinformed
      - {eval_time: 8m, alertname: PoliceNotInformed, exp_alerts: []}

  - name: a bilan is late
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="bilan_late", severity="warning"}'
        values: 7 7 8x8
    alert_rule_test:
      - {eval_time: 1m, alertname: BilanLate, exp_alerts: []}
      - eval_time: 2m
        alertname: BilanLate
        exp_alerts:
          - exp_labels: {territory: north, rule: bilan_late, severity: warning, audience: cta}
            exp_annotations:
              summary: "A unit on scene has sent no bilan (north)"
              summary_fr: "Un engin sur les lieux n'a pas transmis de bilan (north)"
              runbook: docs/runbook.md#bilanlate
      - {eval_time: 8m, alertname: BilanLate, exp_alerts: []}

  - name: a bilan waits
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="regulation_late", severity="critical"}'
        values: 7 7 8x8
    alert_rule_test:
      - {eval_time: 1m, alertname: RegulationLate, exp_alerts: []}
      - eval_time: 2m
        alertname: RegulationLate
        exp_alerts:
          - exp_labels: {territory: north, rule: regulation_late, severity: critical, audience: cta+crra}
            exp_annotations:
              summary: "A bilan has had no answer (north)"
              summary_fr: "Un bilan est resté sans réponse (north)"
              runbook: docs/runbook.md#regulationlate
      - {eval_time: 8m, alertname: RegulationLate, exp_alerts: []}

  - name: a victim is left on scene
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="left_on_scene_unregulated", severity="critical"}'
        values: 7 7 8x8
    alert_rule_test:
      - {eval_time: 1m, alertname: VictimNeedsRegulation, exp_alerts: []}
      - eval_time: 2m
        alertname: VictimNeedsRegulation
        exp_alerts:
          - exp_labels: {territory: north, rule: left_on_scene_unregulated, severity: critical, audience: crra}
            exp_annotations:
              summary: "A victim needs the regulator: left_on_scene_unregulated (north)"
              summary_fr: "Une victime relève du régulateur : left_on_scene_unregulated (north)"
              runbook: docs/runbook.md#victimneedsregulation
      - {eval_time: 8m, alertname: VictimNeedsRegulation, exp_alerts: []}

  - name: there are many victims
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="mass_casualty", severity="critical"}'
        values: 7 7 8x8
    alert_rule_test:
      - {eval_time: 1m, alertname: MassCasualty, exp_alerts: []}
      - eval_time: 2m
        alertname: MassCasualty
        exp_alerts:
          - exp_labels: {territory: north, rule: mass_casualty, severity: critical, audience: cta+crra}
            exp_annotations:
              summary: "Many victims: the pack's threshold is passed (north)"
              summary_fr: "Nombreuses victimes : le seuil du protocole est franchi (north)"
              runbook: docs/runbook.md#masscasualty
      - {eval_time: 8m, alertname: MassCasualty, exp_alerts: []}

  - name: a unit leaves with no regulation
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="departure_unregulated", severity="warning"}'
        values: 7 7 8x8
    alert_rule_test:
      - {eval_time: 1m, alertname: ProcedureNotFollowed, exp_alerts: []}
      - eval_time: 2m
        alertname: ProcedureNotFollowed
        exp_alerts:
          - exp_labels: {territory: north, rule: departure_unregulated, severity: warning, audience: cta}
            exp_annotations:
              summary: "A step of the procedure was missed: departure_unregulated (north)"
              summary_fr: "Écart à la procédure : departure_unregulated (north)"
              runbook: docs/runbook.md#procedurenotfollowed
      - {eval_time: 8m, alertname: ProcedureNotFollowed, exp_alerts: []}

  - name: a second breach fires again, though the first is still open
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="transfer_missing", severity="critical"}'
        values: 0 1x8 2x2
    alert_rule_test:
      - {eval_time: 9m, alertname: TransferMissing, exp_alerts: []}
      - eval_time: 10m
        alertname: TransferMissing
        exp_alerts:
          - exp_labels: {territory: north, rule: transfer_missing, severity: critical, audience: cta+crra}
            exp_annotations:
              summary: "A call was not transferred in time (north)"
              summary_fr: "Un appel n'a pas été transféré à temps (north)"
              runbook: docs/runbook.md#transfermissing

  - name: a breach raised before the first scrape
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="transfer_missing", severity="critical"}'
        values: _ 1x8
      - series: 'gateway_start_time_seconds{instance="a"}'
        values: _ 58x8
    alert_rule_test:
      - eval_time: 1m
        alertname: TransferMissing
        exp_alerts:
          - exp_labels: {territory: north, rule: transfer_missing, severity: critical, audience: cta+crra}
            exp_annotations:
              summary: "A call was not transferred in time (north)"
              summary_fr: "Un appel n'a pas été transféré à temps (north)"
              runbook: docs/runbook.md#transfermissing
      - {eval_time: 7m, alertname: TransferMissing, exp_alerts: []}

  - name: a restart brings the counter back to the same value
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="transfer_missing", severity="critical"}'
        values: 1x9 1x2
      - series: 'gateway_start_time_seconds{instance="a"}'
        values: -9000x9 598x2
    alert_rule_test:
      - {eval_time: 9m, alertname: TransferMissing, exp_alerts: []}
      - eval_time: 10m
        alertname: TransferMissing
        exp_alerts:
          - exp_labels: {territory: north, rule: transfer_missing, severity: critical, audience: cta+crra}
            exp_annotations:
              summary: "A call was not transferred in time (north)"
              summary_fr: "Un appel n'a pas été transféré à temps (north)"
              runbook: docs/runbook.md#transfermissing

  - name: a restart alone is no breach
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="transfer_missing", severity="critical"}'
        values: 5x9 0x2
      - series: 'gateway_start_time_seconds{instance="a"}'
        values: -9000x9 598x2
    alert_rule_test:
      - {eval_time: 11m, alertname: TransferMissing, exp_alerts: []}

  - name: two workers give one alert
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="transfer_missing", severity="critical"}'
        values: 0 1
      - series: 'gateway_alerts_raised_total{instance="b", territory="north", rule="transfer_missing", severity="critical"}'
        values: 0 1
    alert_rule_test:
      - eval_time: 1m
        alertname: TransferMissing
        exp_alerts:
          - exp_labels: {territory: north, rule: transfer_missing, severity: critical, audience: cta+crra}
            exp_annotations:
              summary: "A call was not transferred in time (north)"
              summary_fr: "Un appel n'a pas été transféré à temps (north)"
              runbook: docs/runbook.md#transfermissing

  - name: what a pack marks as info calls nobody
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="status_out_of_sequence", severity="info"}'
        values: 0+1x3
    alert_rule_test:
      - {eval_time: 3m, alertname: ProcedureNotFollowed, exp_alerts: []}

  - name: unit not replaced
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="unit_not_replaced", severity="warning"}'
        values: 7 7 8x8
    alert_rule_test:
      - {eval_time: 1m, alertname: UnitNotReplaced, exp_alerts: []}
      - eval_time: 2m
        alertname: UnitNotReplaced
        exp_alerts:
          - exp_labels: {territory: north, rule: unit_not_replaced, severity: warning, audience: cta}
            exp_annotations:
              summary: "The only unit was released before it arrived (north)"
              summary_fr: "Le seul engin a été libéré avant d'arriver (north)"
              runbook: docs/runbook.md#unitnotreplaced

  - name: resource missing
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="resource_missing", severity="warning"}'
        values: 7 7 8x8
    alert_rule_test:
      - {eval_time: 1m, alertname: ResourceMissing, exp_alerts: []}
      - eval_time: 2m
        alertname: ResourceMissing
        exp_alerts:
          - exp_labels: {territory: north, rule: resource_missing, severity: warning, audience: cta}
            exp_annotations:
              summary: "A needed resource has not been sent (north)"
              summary_fr: "Un moyen nécessaire n'est pas engagé (north)"
              runbook: docs/runbook.md#resourcemissing

  - name: help not arrived
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="help_not_arrived", severity="warning"}'
        values: 7 7 8x8
    alert_rule_test:
      - {eval_time: 1m, alertname: HelpNotArrived, exp_alerts: []}
      - eval_time: 2m
        alertname: HelpNotArrived
        exp_alerts:
          - exp_labels: {territory: north, rule: help_not_arrived, severity: warning, audience: cta+crra}
            exp_annotations:
              summary: "Help has not arrived (north)"
              summary_fr: "Les secours ne sont pas arrivés (north)"
              runbook: docs/runbook.md#helpnotarrived

  - name: call undecided
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="call_undecided", severity="warning"}'
        values: 7 7 8x8
    alert_rule_test:
      - {eval_time: 1m, alertname: CallUndecided, exp_alerts: []}
      - eval_time: 2m
        alertname: CallUndecided
        exp_alerts:
          - exp_labels: {territory: north, rule: call_undecided, severity: warning, audience: cta+crra}
            exp_annotations:
              summary: "A call is still without a decision (north)"
              summary_fr: "Un appel reste sans décision (north)"
              runbook: docs/runbook.md#callundecided

  - name: urgent bilan unanswered
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="urgent_bilan_unanswered", severity="warning"}'
        values: 7 7 8x8
    alert_rule_test:
      - {eval_time: 1m, alertname: UrgentBilanUnanswered, exp_alerts: []}
      - eval_time: 2m
        alertname: UrgentBilanUnanswered
        exp_alerts:
          - exp_labels: {territory: north, rule: urgent_bilan_unanswered, severity: warning, audience: crra}
            exp_annotations:
              summary: "An urgent bilan has had no answer (north)"
              summary_fr: "Un bilan urgent est sans réponse (north)"
              runbook: docs/runbook.md#urgentbilanunanswered

  - name: smur not departed
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="smur_not_departed", severity="warning"}'
        values: 7 7 8x8
    alert_rule_test:
      - {eval_time: 1m, alertname: SmurNotDeparted, exp_alerts: []}
      - eval_time: 2m
        alertname: SmurNotDeparted
        exp_alerts:
          - exp_labels: {territory: north, rule: smur_not_departed, severity: warning, audience: crra}
            exp_annotations:
              summary: "The SMUR that was decided has not left (north)"
              summary_fr: "Le SMUR décidé n'est pas parti (north)"
              runbook: docs/runbook.md#smurnotdeparted

  - name: request refused
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="request_refused", severity="warning"}'
        values: 7 7 8x8
    alert_rule_test:
      - {eval_time: 1m, alertname: RequestRefused, exp_alerts: []}
      - eval_time: 2m
        alertname: RequestRefused
        exp_alerts:
          - exp_labels: {territory: north, rule: request_refused, severity: warning, audience: crra}
            exp_annotations:
              summary: "The CTA has refused a request (north)"
              summary_fr: "Le CTA a refusé une demande (north)"
              runbook: docs/runbook.md#requestrefused

  - name: transport overdue
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="transport_overdue", severity="warning"}'
        values: 7 7 8x8
    alert_rule_test:
      - {eval_time: 1m, alertname: TransportOverdue, exp_alerts: []}
      - eval_time: 2m
        alertname: TransportOverdue
        exp_alerts:
          - exp_labels: {territory: north, rule: transport_overdue, severity: warning, audience: cta}
            exp_annotations:
              summary: "An ambulance is overdue (north)"
              summary_fr: "Une ambulance tarde (north)"
              runbook: docs/runbook.md#transportoverdue

  - name: a pack's own rule
    interval: 1m
    input_series:
      - series: 'gateway_alerts_raised_total{instance="a", territory="north", rule="ecg_late", severity="warning"}'
        values: 7 7 8x8
      - series: 'gateway_rule_info{instance="a", rule="ecg_late", local="true"}'
        values: 1x10
    alert_rule_test:
      - {eval_time: 1m, alertname: LocalRuleBroken, exp_alerts: []}
      - eval_time: 2m
        alertname: LocalRuleBroken
        exp_alerts:
          - exp_labels: {territory: north, rule: ecg_late, severity: warning, audience: cta+crra}
            exp_annotations:
              summary: "A local rule was broken: ecg_late (north)"
              summary_fr: "Écart à une règle locale : ecg_late (north)"
              runbook: docs/runbook.md#localrulebroken
