# The manual sets no delay, severity or escalation: all of them here are local defaults.

units:
  default: [ambulance]
  without_bilan: [fire, police, general_practitioner, autopompe, echelle]
  medical: [SMUR, PIT]
  resources:
    ambulance:
      label: {fr: une ambulance, en: an ambulance}
      kinds: [AMB, PIT]
      any_other: true
    pit: {label: {fr: un PIT, en: a PIT}, kinds: [PIT, SMUR]}
    smur: {label: {fr: un SMUR, en: a SMUR}, kinds: [SMUR]}
  basis: local_default

roles:
  team_leader: {fr: Chef d'équipe du centre 112, en: 112 centre team leader}
  medical_director: {fr: Directeur médical (Dir-Med) de garde, en: Medical director on call}

escalation:
  steps:
    - {after: 2 min, to: team_leader}
    - {after: 10 min, to: medical_director}
  basis: local_default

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
    for_crra:
      fr: Seuil du Plan d'Intervention Médical atteint. Préparez le départ de 3 SMUR.
      en: A threshold of the Plan d'Intervention Médical is reached. Get 3 SMUR ready to leave.
    ref: Manuel, protocole 040, 3
  unit_not_replaced:
    severity: critical
    minor_severity: warning
    delay: 60 s
    no_deadline_for: [carence_sdre_sdt]
    escalate_to: team_leader
    basis: local_default
    note: Simple avertissement quand seule une demande sans départ immédiat attend cet engin.
  resource_missing:
    severity: critical
    delay: 120 s
    escalate_to: team_leader
    basis: local_default
  help_not_arrived:
    severity: critical
    minor_severity: warning
    delay: 30 min
    no_deadline_for: [carence_sdre_sdt]
    escalate_to: team_leader
    basis: local_default
    note: Simple avertissement pour une demande sans motif de départ réflexe.
  request_refused:
    severity: critical
    minor_severity: warning
    escalate_to: team_leader
    basis: local_default
    note: Simple avertissement pour une carence.
  call_undecided:
    severity: critical
    delay: 3 min
    escalate_to: team_leader
    basis: local_default
  transport_overdue:
    severity: warning
    per: unit
    after: [{type: unit.status, status: "05"}]
    expect: [{type: unit.status, status: "06"}, unit.released]
    delay: 90 min
    outlives_cancellation: true
    escalate_to: team_leader
    basis: local_default
  hospital_wait:
    severity: info
    per: unit
    after: [{type: unit.status, status: "06", side: cta}]
    expect: [unit.released]
    delay: 45 min
    owner: both
    basis: local_default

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
  - name: Un niveau 1 sans SMUR, dont l'ambulance est détournée
    rules: all
    call: {code: "003", age: 58, findings: {speaks: false, breathes: false}}
    events:
      - {at: 20, type: departure.triggered, units: [AMB1]}
      - {at: 5 min, type: unit.status, unit: AMB1, status: "08"}
    alerts:
      - {rule: resource_missing, at: 140, subject: smur, cleared: cancelled}
      - {rule: unit_not_replaced, at: 6 min}
      - {rule: help_not_arrived, at: 30 min}
  - name: Une douleur thoracique qui reste sans niveau
    rules: all
    call: {code: "011", age: 58, findings: {speaks: true}}
    alerts: [{rule: call_undecided, at: 3 min, severity: critical}]
  - name: Une demande refusée
    rules: []
    events:
      - {at: 0, type: regulation.decided, decision: send_sis}
      - {at: 30, type: request.answered, answer: refused}
    alerts: [{rule: request_refused, at: 30, severity: critical}]
  - name: Un long transport, puis une longue attente à l'hôpital
    rules: []
    events:
      - {at: 0, type: unit.status, unit: AMB1, status: "05"}
      - {at: 100 min, type: unit.status, unit: AMB1, status: "06"}
    alerts:
      - {rule: transport_overdue, at: 90 min, cleared: met_late}
      - {rule: hospital_wait, at: 145 min}
