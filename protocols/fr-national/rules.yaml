# The national text sets no delay, severity or escalation: all of them here are local defaults.

units:
  default: [VSAV]
  without_bilan: [FPT, VTU, VSR, VLCG, EPS, EPA, VPL, VCYNO, CCF, CCR]
  medical: [SMUR, UMH, VLM, VLSM, VLI]
  resources:
    ambulance:
      label: {fr: une ambulance, en: an ambulance}
      kinds: [VSAV, VSSUAP, VSAB]
      any_other: true
      always: true
  basis: local_default

bilans:
  colours:
    red: {label: Rouge, needs_decision: true, doctor_only: true, basis: local_default}
    yellow: {label: Jaune, needs_decision: true, basis: local_default}

roles:
  room_chief: {fr: Chef de salle du CTA, en: CTA room chief}
  regulator: {fr: Médecin régulateur, en: Regulating doctor}
  both_room_chiefs: {fr: Responsables de salle du CTA et du CRRA, en: CTA and CRRA room chiefs}
  on_call_managers: {fr: Cadres d'astreinte du SDIS et du SAMU, en: SDIS and SAMU managers on call}

escalation:
  steps:
    - {after: 2 min, to: both_room_chiefs}
    - {after: 5 min, to: both_room_chiefs}
    - {after: 10 min, to: on_call_managers}
  basis: local_default

rules:
  departure_missing:
    severity: critical
    delay: 60 s
    no_deadline_for: [carence_sdre_sdt]
    escalate_to: room_chief
    ref: Instruction 2016/399, II et III
  departure_unregulated:
    severity: warning
    escalate_to: room_chief
    ref: Instruction 2016/399, IV-2, dernier alinéa
    basis: interpretation
  transfer_missing:
    severity: critical
    delay: 120 s
    conference_when: {verdict: regulate}
    escalate_to: both_room_chiefs
    ref: Instruction 2016/399, III, fiche chapeau, 4
  transfer_unanswered:
    severity: critical
    delay: 60 s
    escalate_to: both_room_chiefs
    ref: Instruction 2016/399, II (accès au médecin régulateur)
    basis: interpretation
  police_not_informed:
    severity: critical
    delay: 120 s
    when: police_needed
    escalate_to: room_chief
    ref: Instruction 2016/399, III, Tentative de suicide, commentaire
    basis: interpretation
  unit_not_departed:
    severity: critical
    delay: 10 min
    escalate_to: room_chief
    basis: local_default
  bilan_late:
    severity: warning
    delay: 15 min
    escalate_to: room_chief
    basis: local_default
  regulation_late:
    severity: critical
    delay: 15 min
    escalate_to: regulator
    basis: local_default
  transport_unregulated:
    severity: warning
    escalate_to: regulator
    basis: local_default
  left_on_scene_unregulated:
    severity: critical
    escalate_to: regulator
    basis: local_default
  refusal_invalid:
    severity: critical
    under_age: 18
    escalate_to: regulator
    basis: local_default
  status_out_of_sequence:
    severity: info
    basis: local_default
  call_missing:
    severity: warning
    delay: 120 s
    escalate_to: both_room_chiefs
    basis: local_default
  unit_not_replaced:
    severity: critical
    minor_severity: warning
    delay: 60 s
    no_deadline_for: [carence_sdre_sdt]
    escalate_to: room_chief
    basis: local_default
    note: Simple avertissement quand seule une demande sans départ immédiat attend cet engin.
  resource_missing:
    severity: critical
    delay: 120 s
    escalate_to: room_chief
    basis: local_default
  help_not_arrived:
    severity: critical
    minor_severity: warning
    delay: 30 min
    no_deadline_for: [carence_sdre_sdt]
    escalate_to: room_chief
    basis: local_default
    note: Simple avertissement pour une demande sans motif de départ réflexe.
  request_refused:
    severity: critical
    minor_severity: warning
    escalate_to: regulator
    basis: local_default
    note: Simple avertissement pour une carence.
  call_undecided:
    severity: critical
    minor_severity: warning
    delay: 3 min
    crra_when: {not: speaks}
    escalate_to: both_room_chiefs
    basis: local_default
    note: Simple avertissement une fois les questions vitales réglées.
  regulation_missing:
    severity: warning
    delay: 15 min
    escalate_to: regulator
    basis: local_default
  smur_not_departed:
    severity: warning
    delay: 10 min
    escalate_to: regulator
    basis: local_default
  urgent_bilan_unanswered:
    severity: critical
    delay: 3 min
    escalate_to: regulator
    basis: local_default
  outcome_against_decision:
    severity: warning
    escalate_to: regulator
    basis: local_default
  transport_overdue:
    severity: warning
    per: unit
    after: [{type: unit.status, status: "05"}]
    expect: [{type: unit.status, status: "06"}, unit.released]
    delay: 90 min
    outlives_cancellation: true
    escalate_to: room_chief
    basis: local_default
  hospital_wait:
    severity: info
    per: unit
    after: [{type: unit.status, status: "06", side: cta}]
    expect: [unit.released]
    delay: 45 min
    owner: both
    basis: local_default
