# Model-labelled from the text. `gateway protocol check sdis63` runs them.

examples:
  - name: a malaise at home is regulated first, in conference
    call: {place: home, complaints: [malaise], findings: {speaks: yes}}
    verdict: regulate
    says: [transfert gestion par SAMU, gestes de secours urgents]
  - name: a fall in the street
    call: {place: public_road, complaints: [fall], findings: {speaks: yes}}
    grounds: [public_road]
    says: [haut-parleur, informez l'ARM]
  - name: an ERP sends even in a protected zone
    call: {place: erp, complaints: [malaise], findings: {speaks: yes, protected_zone: yes}}
    grounds: [erp]
  - name: a public place sends even for drunkenness
    call: {place: public_place, complaints: [drunkenness], findings: {speaks: yes}}
    grounds: [public_place]

  - name: staggering in the street goes to the police, and to nobody else
    call:
      place: public_road
      complaints: [drunkenness]
      findings: {speaks: yes, staggering_incoherent: yes}
    verdict: refer
    notify: [police]
    says: [cherchez toujours une détresse vitale]
    alerts: [{rule: transfer_missing, at: 120, subject: police}]
  - name: nobody goes to the police before the vital questions
    call: {place: public_road, complaints: [drunkenness], findings: {staggering_incoherent: yes}}
    verdict: undetermined
    notify: []
  - name: a trauma that responds only to pain
    call:
      place: home
      complaints: [trauma]
      findings: {speaks: no, breathes: yes, obeys_commands: no, reacts_to_pain: yes}
    grounds: [trauma_with_impaired_consciousness]
  - name: any other drunkenness in the street sends
    call: {place: public_road, complaints: [drunkenness], findings: {speaks: yes}}
    grounds: [public_road]
    notify: []
  - name: staggering and injured in the street
    call:
      place: public_road
      complaints: [drunkenness, trauma]
      findings: {speaks: yes, staggering_incoherent: yes}
    grounds: [public_road]
    notify: []
  - name: staggering and choking in the street
    call:
      place: public_road
      complaints: [drunkenness]
      findings: {staggering_incoherent: yes, choking: yes}
    grounds: [respiratory_distress]
    notify: []
  - name: drunk at home
    call: {place: home, complaints: [drunkenness], findings: {speaks: yes, staggering_incoherent: yes}}
    verdict: regulate

  - name: an intoxication sends
    call: {place: home, complaints: [intoxication], findings: {speaks: yes}}
    grounds: [intoxication]
  - name: an overdose with no distress is regulated first
    call:
      place: home
      complaints: [intoxication, suicide_attempt]
      findings:
        {speaks: yes, violent_means: no, isolated_with_lethal_means: no, overdose_with_distress: no}
    verdict: regulate
  - name: a small burn follows its tree, and the surface leaves nothing open
    call:
      place: home
      complaints: [burn]
      findings: {speaks: yes, burn_face_or_neck: no, burn_trunk: no, burn_several_limbs: no}
    verdict: regulate
    says: [zones brûlées]
  - name: a burn larger than a hand
    call: {place: home, complaints: [burn], findings: {speaks: yes, burn_larger_than_hand: yes}}
    grounds: [burn_larger_than_hand]
    says: [peu étendue]
  - name: bleeding that does not stop
    call: {place: home, complaints: [bleeding], findings: {bleeding_stops_with_pressure: no}}
    grounds: [severe_bleeding]
    says: [sans toucher le sang, anticoagulant]
  - name: a crush
    call: {place: home, complaints: [crush], findings: {can_free_self: no}}
    grounds: [crush]
    says: [dure la compression]

  - name: a simple injury at home
    call: {place: home, complaints: [trauma], findings: {speaks: yes}}
    verdict: regulate
    ask: []
    says: [fracture ouverte]
  - name: an open fracture
    call: {place: home, findings: {open_fracture: yes}}
    grounds: [open_fracture]
  - name: a broken femur
    call: {place: home, findings: {fracture_immobilising: yes}}
    grounds: [fracture_immobilising]
  - name: a child's broken wrist
    call: {place: home, age: 9, findings: {fracture_vulnerable_person: yes}}
    grounds: [fracture_vulnerable_person]
  - name: a serious wound
    call: {place: home, findings: {serious_wound: yes}}
    grounds: [serious_wound]
  - name: confused after a blow
    call: {place: home, findings: {speaks: yes, trauma_with_impaired_consciousness: yes}}
    grounds: [trauma_with_impaired_consciousness]

  - name: a malaise at work
    call: {place: workplace, complaints: [malaise], findings: {speaks: yes}}
    verdict: regulate
    says: [secouriste du travail]
  - name: a malaise at work, with no first-aider
    call: {place: workplace, complaints: [malaise], findings: {speaks: yes, no_first_aid_on_site: yes}}
    grounds: [no_first_aid_on_site]
  - name: having no first-aider counts only at work
    call: {place: home, findings: {speaks: yes, no_first_aid_on_site: yes}}
    verdict: regulate

  - name: a sprain on the slopes goes to the ski patrol, and the CRRA is informed
    call: {place: ski_area, complaints: [trauma], findings: {speaks: yes}}
    events:
      - {at: 30, type: transfer.started, to: ski_patrol}
      - {at: 60, type: transfer.started, mode: information}
    verdict: refer
    notify: [ski_patrol]
    says: [service des pistes]
    alerts: []
  - name: a vital distress on the slopes sends too
    call: {place: ski_area, findings: {speaks: no, breathes: no}}
    verdict: reflex
    notify: [ski_patrol]
  - name: in the mountains, the rescuers are not called
    call: {place: mountain, complaints: [fall], findings: {speaks: yes}}
    events:
      - {at: 30, type: transfer.started}
      - {at: 40, type: transfer.accepted}
    verdict: refer
    notify: [mountain_rescue]
    says: [première conférence, deuxième conférence, troisième conférence]
    alerts: [{rule: transfer_missing, at: 120, subject: mountain_rescue}]
  - name: a call from an aircraft
    call: {place: aircraft}
    verdict: refer
    notify: [control_tower]
    says: [officier CODIS]

  - name: the SAMU asks for a VSAV for a stroke, and none leaves
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 60, type: regulation.decided, decision: send_sis, nature: stroke}
    alerts: [{rule: departure_missing, at: 120}]
  - name: for care without consent, the VSAV waits for the doctor
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 60, type: regulation.decided, decision: send_sis, nature: carence_sdre_sdt}
      - {at: 45 min, type: departure.triggered, units: [VSAV1]}
      - {at: 47 min, type: unit.status, unit: VSAV1, status: 01}
    alerts: []
