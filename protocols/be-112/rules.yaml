# The manual sets no delay, severity or escalation: all of them here are local defaults.

units:
  default: [ambulance]
  without_bilan: [fire, police, general_practitioner, autopompe, echelle]
  medical: [SMUR, PIT]
  basis: local_default

roles:
  team_leader: {fr: Chef d'équipe du centre 112, en: 112 centre team leader}
  medical_director: {fr: Directeur médical (Dir-Med) de garde, en: Medical director on call}

rules:
  departure_missing:
    severity: critical
    delay: 60 s
    no_deadline_for: [carence_sdre_sdt]
    escalate_to: team_leader
    ref: Manuel, instructions générales, 1.5
  unit_not_departed:
    severity: critical
    delay: 10 min
    escalate_to: team_leader
    basis: local_default
  bilan_late:
    severity: warning
    delay: 15 min
    escalate_to: team_leader
    ref: Manuel, instructions générales, 5
  status_out_of_sequence:
    severity: info
    basis: local_default
  call_missing:
    severity: warning
    delay: 120 s
    escalate_to: team_leader
    basis: local_default
  mass_casualty:
    severity: critical
    when: pim_threshold
    escalate_to: medical_director
    message:
      fr: >-
        Seuil du Plan d'Intervention Médical atteint. Envoyez 5 ambulances et 3 SMUR, et prévenez
        le Dir-Med de garde.
      en: >-
        A threshold of the Plan d'Intervention Médical is reached. Send 5 ambulances and 3 SMUR,
        and tell the medical director on call.
    ref: Manuel, protocole 040, 3

examples:
  - name: Un niveau 5 sans départ, et aucun transfert n'est dû
    call: {code: "020", findings: {speaks: true}}
    requests_departure: true
    alerts: [{rule: departure_missing, at: 60, escalate_to: team_leader}]
  - name: Un niveau 6 ne demande aucun départ
    call:
      code: "009"
      findings: {speaks: true, hypoglycaemia_corrected: true, no_other_sign: true}
      measures: {pain: 0}
    notify: [general_practitioner]
    requests_departure: false
    alerts: []
  - name: Une ambulance engagée qui ne donne aucun statut
    call: {findings: {pallor: true}}
    events: [{at: 30, type: departure.triggered, units: [AMB1]}]
    alerts: [{rule: unit_not_departed, at: 630, subject: AMB1}]
  - name: Sur les lieux sans statut de départ, puis sans bilan
    call: {findings: {pallor: true}}
    events:
      - {at: 30, type: departure.triggered, units: [AMB1]}
      - {at: 5 min, type: unit.status, unit: AMB1, status: "02"}
    alerts: [{rule: status_out_of_sequence, at: 5 min}, {rule: bilan_late, at: 20 min}]
  - name: Un dossier sans appel
    events: [{at: 0, type: unit.status, unit: AMB1, status: "01"}]
    alerts: [{rule: call_missing, at: 120}]
