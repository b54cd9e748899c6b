# The Plan d'Intervention Médical starts on its thresholds, whatever the protocol of the call.

general:
  pim:
    label: Plan d'Intervention Médical
    ref: Manuel, protocole 040, 2 et 3
    basis: interpretation
    note: >-
      Le manuel ne donne pas de niveau au plan. La gravité des victimes annoncées dans `victims` est
      tenue pour inconnue. Les nombres ne sont demandés que sous le protocole 040.
    criteria:
      mass_casualty:
        level: 1
        when: {any: [pim_activated, {stated: pim_threshold}, {all: [{code: "040"}, pim_threshold]}]}
        resources:
          [ambulance, ambulance, ambulance, ambulance, ambulance, smur, smur, smur, fire, police]

conditions:
  pim_threshold:
    any:
      - {seriously_injured: {at_least: 5}}
      - {victims: {at_least: 10}}
      - {people_at_risk: {at_least: 20}}

measures:
  seriously_injured: {question: "Combien y a-t-il de blessés graves ?", min: 0, ref: "Manuel, 040"}
  people_at_risk:
    question: Combien de personnes sont peut-être en danger, ou à évacuer ?
    min: 0
    ref: Manuel, 040

findings:
  pim_activated:
    question: Le Dir-Med ou l'inspecteur fédéral d'hygiène a-t-il fait déclencher le plan ?
    volunteered: true
    ref: Manuel, 040

instructions:
  pim_send:
    text: >-
      PIM : engagez les 5 ambulances et les 3 SMUR disponibles les plus proches, sur le groupe radio
      du plan. Vérifiez si un plan particulier s'applique, et réorganisez la couverture du secteur.
    when: {ground: mass_casualty}
    ref: Manuel, protocole 040, 2
  pim_tell:
    text: >-
      PIM : prévenez le Dir-Med de garde, l'inspecteur fédéral d'hygiène et le PSM (situation, moyens
      engagés, premier bilan, PMA, dangers et accès), puis la Croix-Rouge, les services d'incendie,
      la police fédérale, les centres 112 voisins et au moins les 4 hôpitaux les plus proches.
    when: {ground: mass_casualty}
    ref: Manuel, protocole 040, 2

examples:
  - name: mass_casualty à 10 blessés de gravité inconnue
    call: {victims: 10}
    level: 1
    resources:
      [ambulance, ambulance, ambulance, ambulance, ambulance, smur, smur, smur, fire, police]
  - name: Le plan est signalé à 5 blessés graves
    events:
      - {at: 0, type: call.received, code: "040", measures: {seriously_injured: 5}}
      - {at: 20, type: departure.triggered, units: [AMB1]}
      - {at: 60, type: unit.status, unit: AMB1, status: "01"}
    grounds: [mass_casualty, 040.below_thresholds]
    alerts: [{rule: mass_casualty, at: 0, escalate_to: medical_director}]
  - name: Le plan est signalé à 20 personnes à évacuer
    call: {measures: {people_at_risk: 20}}
    alerts: [{rule: mass_casualty}, {rule: departure_missing, at: 60}]
  - name: Juste sous les trois seuils
    call: {victims: 9, measures: {seriously_injured: 4, people_at_risk: 19}}
    verdict: undetermined
    alerts: []
  - name: Le plan déclenché sur avis du Dir-Med
    call: {victims: 3, findings: {pim_activated: true}}
    grounds: [mass_casualty]
