protocols:
  "003":
    label: Mort apparente
    ref: Manuel, protocole 003
    keywords:
      [arrêt cardiaque, mort, décédé, arrêt respiratoire, apnée, ne bouge plus, corps,
       décomposition, meurtre, suicide, carbonisé, décapitation, écrasement massif,
       lividités cadavériques, peau froide, agonie, mort apparente, Phone CPR, ALERT]
    note: >-
      Au niveau 6 (mort évidente), une ambulance part avec le généraliste ou la police. Le texte
      défend d'envoyer la police d'emblée : elle vient sur demande. Si l'appel dit aussi que la
      personne ne respire pas, le niveau 1 l'emporte.
    tables:
      main:
        criteria:
          unconscious: 1
          respiratory_arrest: 1
          no_sign_of_life: 1
          expected_death:
            level: 6
            resources: [ambulance, general_practitioner]
          charred:
            level: 6
            resources: [ambulance, general_practitioner]
          decapitated:
            level: 6
            resources: [ambulance, general_practitioner]
          putrefied:
            level: 6
            resources: [ambulance, general_practitioner]
    support:
      police:
        when: police_requested

findings:
  expected_death:
    question: Est-elle morte d'une mort attendue (fin de vie, maladie terminale) ?
    ref: Manuel, 003
  charred: {question: "Le corps est-il carbonisé ?", ref: "Manuel, 003"}
  decapitated: {question: "Le corps est-il décapité ?", ref: "Manuel, 003"}
  putrefied: {question: "Le corps est-il en décomposition ?", ref: "Manuel, 003"}

instructions:
  no_smur_for_certain_death:
    text: >-
      Le SMUR n'est pas requis si un professionnel de santé sur place tient le décès pour certain
      (prévoyez un généraliste pour le certificat), ni forcément si la personne ne donne plus de
      nouvelles depuis 24 heures.
    when: {code: "003"}
    ref: Manuel, protocole 003, 3
  suspicious_death:
    text: >-
      Seul le médecin sur place juge qu'une mort est suspecte : n'envoyez pas la police de
      vous-même.
    when: {code: "003"}
    ref: Manuel, protocole 003, 3

examples:
  - name: 003.unconscious
    call:
      code: "003"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: 003.respiratory_arrest, level: 1, resources: [ambulance, smur],
     call: {code: "003", findings: {breathes: false}}}
  - {name: 003.no_sign_of_life, level: 1, resources: [ambulance, smur],
     call: {code: "003", findings: {no_sign_of_life: true}}}
  - name: 003.expected_death
    call:
      code: "003"
      findings: {expected_death: true}
    verdict: reflex
    level: 6
    resources: [ambulance, general_practitioner]
  - {name: 003.charred, verdict: reflex, level: 6, resources: [ambulance, general_practitioner],
     call: {code: "003", findings: {charred: true}}}
  - {name: 003.decapitated, verdict: reflex, level: 6, resources: [ambulance, general_practitioner],
     call: {code: "003", findings: {decapitated: true}}}
  - {name: 003.putrefied, verdict: reflex, level: 6, resources: [ambulance, general_practitioner],
     call: {code: "003", findings: {putrefied: true}}}
  - name: "003 : l'arrêt respiratoire l'emporte sur le décès attendu"
    call:
      code: "003"
      findings: {expected_death: true, speaks: false, breathes: false}
    level: 1
    resources: [ambulance, smur]
  - name: "003 : la police vient sur demande"
    call:
      code: "003"
      findings: {putrefied: true, police_requested: true}
    level: 6
    resources: [ambulance, general_practitioner, police]
