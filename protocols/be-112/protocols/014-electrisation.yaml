protocols:
  "014":
    label: Électrocution - Électrisation
    ref: Manuel, protocole 014
    keywords:
      [électrocution, électrisation, flash, foudre, courant continu, courant alternatif,
       cabine électrique, accident de travail, accident domestique, brûlure]
    see_also: ["006"]
    note: >-
      La colonne des actions est décalée. Les pompiers valent pour les niveaux 1 et 2, et la police
      vient avec eux. La théorie du 006 veut médicaliser toute électrisation ; ce tableau, plus
      précis, est suivi.
    tables:
      main:
        criteria:
          respiratory_arrest: 1
          unconscious: 1
          respiratory_distress: 1
          haemodynamic_instability: 1
          disturbed_consciousness:
            level: 2
            when: {any: [impaired_consciousness, agitated, amnesia]}
          child: 2
          lightning: 2
          extensive_burns: 2
          high_voltage:
            level: 2
            when: {volts: {over: 220}}
            basis: interpretation
            note: Le texte dit plus de 230 V, et ne classe rien entre 220 et 230 V.
          brief_unconsciousness: 3
          chest_pain: 3
          mains_voltage: {level: 4, when: {volts: {at_least: 12}}}
          palpitations: 4
          low_voltage: {level: 5, when: {volts: {under: 12}}}
          no_symptoms: 5
    support:
      fire:
        levels: [1, 2]
        when: {any: [current_still_on, fire_service_needed]}
      police:
        levels: [1, 2]
        when: {any: [current_still_on, fire_service_needed]}

measures:
  volts: {question: "Quelle est la tension du courant, en volts ?", min: 0, ref: "Manuel, 014"}

findings:
  current_still_on:
    question: Le courant est-il toujours présent ?
    volunteered: true
    ref: Manuel, 014
  amnesia: {question: "A-t-elle oublié ce qui s'est passé ?", ref: "Manuel, 014"}
  lightning: {question: "A-t-elle été frappée par la foudre ?", ref: "Manuel, 014"}
  extensive_burns: {question: "A-t-elle des brûlures étendues ?", ref: "Manuel, 014"}
  no_symptoms: {question: "Ne se plaint-elle de rien ?", ref: "Manuel, 014"}

instructions:
  call_the_grid:
    text: >-
      Demandez si le courant est coupé. Prévenez au besoin le gestionnaire du réseau électrique, du
      rail ou du tram.
    when: {code: "014"}
    ref: Manuel, protocole 014, 3

advice:
  cut_the_current:
    step: safety
    text: >-
      Ne touchez pas la victime tant qu'il y a un danger, et éloignez les témoins. Seulement si
      vous ne risquez rien, coupez le courant et, au besoin, écartez la source avec un long objet
      en bois sec.
    when: {any: [{code: "014"}, current_still_on]}
    ref: Manuel, protocole 014, 4
  cool_electrical_burn:
    step: care
    text: Une fois tout danger écarté, refroidissez les brûlures à l'eau.
    when: {code: "014"}
    except_when: cpr_or_death
    ref: Manuel, protocole 014, 4

examples:
  - {name: 014.respiratory_arrest, level: 1, resources: [ambulance, smur, fire, police],
     call: {code: "014", findings: {breathes: false}}}
  - name: 014.unconscious
    call:
      code: "014"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur, fire, police]
  - {name: 014.respiratory_distress, level: 1, resources: [ambulance, smur, fire, police],
     call: {code: "014", findings: {chest_indrawing: true}}}
  - {name: 014.haemodynamic_instability, level: 1, resources: [ambulance, smur, fire, police],
     call: {code: "014", findings: {haemodynamic_instability: true}}}
  - {name: 014.disturbed_consciousness, level: 2, resources: [ambulance, smur, fire, police],
     call: {code: "014", findings: {amnesia: true}}}
  - name: 014.disturbed_consciousness (agitated)
    call:
      code: "014"
      findings: {agitated: true}
    level: 2
    resources: [ambulance, smur, fire, police]
  - {name: 014.child, level: 2, resources: [ambulance, smur, fire, police],
     call: {code: "014", age: 13}}
  - {name: 014.lightning, level: 2, resources: [ambulance, smur, fire, police],
     call: {code: "014", findings: {lightning: true}}}
  - {name: 014.extensive_burns, level: 2, resources: [ambulance, smur, fire, police],
     call: {code: "014", findings: {extensive_burns: true}}}
  - {name: 014.high_voltage, level: 2, resources: [ambulance, smur, fire, police],
     call: {code: "014", measures: {volts: 380}}}
  - {name: 014.brief_unconsciousness, level: 3, resources: [pit],
     call: {code: "014", findings: {brief_unconsciousness: true}}}
  - {name: 014.chest_pain, level: 3, resources: [pit],
     call: {code: "014", findings: {chest_pain: true}}}
  - {name: 014.mains_voltage, level: 4, resources: [pit],
     call: {code: "014", measures: {volts: 220}}}
  - {name: 014.palpitations, level: 4, resources: [pit],
     call: {code: "014", findings: {palpitations: true}}}
  - {name: 014.low_voltage, level: 5, resources: [ambulance],
     call: {code: "014", measures: {volts: 9}}}
  - {name: 014.no_symptoms, level: 5, resources: [ambulance],
     call: {code: "014", findings: {no_symptoms: true}}}
  - name: "014 : le courant toujours présent fait venir les pompiers"
    call:
      code: "014"
      findings: {palpitations: true, current_still_on: true}
    level: 4
    resources: [pit, fire, police]
  - name: "014 : aucun geste s'il y a un risque"
    call: {code: "014"}
    says: [Seulement si vous ne risquez rien, refroidissez]
