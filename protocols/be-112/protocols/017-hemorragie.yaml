protocols:
  "017":
    label: Hémorragie
    ref: Manuel, protocole 017
    keywords:
      [perte de sang, hémorragie vaginale, métrorragie, hématémèse, méléna, rectorragie,
       saignement anal, vomissement de sang, hémorragie digestive, crachat de sang, coupure, plaie,
       scalp, saignement, épistaxis, saignement de nez, sang, tentative de suicide, tousser du sang]
    see_also: ["016", "034"]
    note: L'origine du saignement choisit le tableau ; un signe propre à une origine la donne aussi.
    tables:
      traumatic:
        label: Origine traumatique
        ref: Manuel, protocole 017, origine traumatique
        when: {any: [traumatic, {stated: wound_described}]}
        criteria:
          unconscious: 1
          haemodynamic_instability: 1
          multiple_trauma: 1
          respiratory_distress: 1
          cyanosis: 1
          limb_severed: 2
          penetrating_trunk: 2
          uncontrolled: {level: 2, when: {not: bleeding_stops_with_pressure}}
          hand_or_foot_severed: 3
          digit_severed: 4
          digit_partly_severed: 5
          simple_wound: 5
          still_bleeding: 5
          superficial_wound: 6
      epistaxis:
        label: Épistaxis
        ref: Manuel, protocole 017, épistaxis
        when: {any: [nosebleed, {stated: repeat_nosebleed}]}
        criteria:
          unconscious: 1
          haemodynamic_instability: 2
          faint_upright: {level: 3, when: {any: [dizzy_upright, {all: [feels_unwell, sweating]}]}}
          uncontrolled: {level: 3, when: {not: bleeding_stops_with_pressure}}
          headache_and_hypertension: {level: 4, when: {all: [headache, hypertension]}}
          anticoagulant: 4
          repeat_nosebleed: 4
          spits_blood: 5
          hypertension:
            level: 5
            basis: interpretation
            note: >-
              Le niveau 6 se lit « avec » ou « sans » hypertension ; l'hypertendu reçoit une
              ambulance.
          nosebleed: 6
      digestive:
        label: Hémorragie digestive
        ref: Manuel, protocole 017, hémorragie digestive
        when: {any: [digestive_bleeding, {stated: digestive_sign}]}
        criteria:
          unconscious: 1
          haemodynamic_instability: 1
          vomited_blood_twice: 1
          severe_pain:
            level: 2
            basis: interpretation
            note: La douleur « intense » figure aux niveaux 2 et 3 ; le niveau 2 l'emporte.
          rigid_abdomen: 2
          moderate_pain: 3
          vomited_blood: 3
          repeated_rectal_bleeding:
            level: 3
            basis: interpretation
            note: Le texte ne classe pas deux épisodes ; ils vont au niveau 3.
          some_pain: 4
          painless_bleeding:
            level: 5
            when: {all: [still_bleeding, {not: some_pain}]}
            basis: interpretation
            note: >-
              « Douleur absente » est lu pour un saignement en cours, pour le distinguer du niveau
              6.
          spits_blood: 5
          rectal_bleeding: 5
          bleeding_over: 6
          traces_of_blood: 6
          consultation_wanted: 6
      vaginal:
        label: Hémorragie vaginale
        ref: Manuel, protocole 017, hémorragie vaginale
        when: {any: [vaginal_bleeding, {stated: brown_discharge}]}
        criteria:
          unconscious: 1
          haemodynamic_instability: 1
          severe_pain:
            level: 2
            basis: interpretation
            note: La douleur « intense » figure aux niveaux 2 et 3 ; le niveau 2 l'emporte.
          late_pregnancy:
            level: 2
            basis: interpretation
            note: Vaut aussi quand les questions sont closes sans que le terme soit connu.
          faint_upright: {level: 3, when: {any: [dizzy_upright, {all: [feels_unwell, sweating]}]}}
          moderate_pain: 3
          some_pain: 4
          pregnancy:
            level: 4
            when: {any: [pregnant_first_trimester, pregnant]}
            basis: interpretation
            note: Écrit pour le premier trimestre ; vaut aussi tant que le terme reste à demander.
          painless_bleeding:
            level: 5
            when: {all: [still_bleeding, {not: some_pain}]}
            basis: interpretation
            note: >-
              « Douleur absente » est lu pour un saignement en cours, pour le distinguer du niveau
              6.
          brown_discharge: 5
          slight_blood_loss: 5
          bleeding_over: 6
          consultation_wanted: 6

conditions:
  wound_described:
    any:
      - multiple_trauma
      - limb_severed
      - hand_or_foot_severed
      - digit_severed
      - digit_partly_severed
      - penetrating_trunk
      - simple_wound
      - superficial_wound
  digestive_sign:
    any:
      - vomited_blood
      - vomited_blood_twice
      - rectal_bleeding
      - repeated_rectal_bleeding

findings:
  traumatic:
    question: Le saignement vient-il d'une blessure ou d'un accident ?
    ref: Manuel, 017
  multiple_trauma: {question: "A-t-elle plusieurs blessures graves ?", ref: "Manuel, 017"}
  still_bleeding: {question: "Le saignement continue-t-il ?", ref: "Manuel, 017"}
  nosebleed: {question: "Saigne-t-elle du nez ?", ref: "Manuel, 017"}
  anticoagulant: {question: "Prend-elle un anticoagulant ou de l'aspirine ?", ref: "Manuel, 017"}
  repeat_nosebleed: {question: "Ce saignement de nez est-il une récidive ?", ref: "Manuel, 017"}
  spits_blood: {question: "Crache-t-elle du sang ?", ref: "Manuel, 017"}
  vomited_blood_twice: {question: "A-t-elle vomi du sang au moins deux fois ?", ref: "Manuel, 017"}
  moderate_pain: {question: "La douleur est-elle plus que faible ?", ref: "Manuel, 017"}
  repeated_rectal_bleeding:
    question: A-t-elle perdu du sang frais par l'anus au moins deux fois ?
    ref: Manuel, 017
  bleeding_over: {question: "Le saignement, par voie basse, est-il terminé ?", ref: "Manuel, 017"}
  traces_of_blood:
    question: N'y a-t-il que des traces de sang, sur le linge ou le papier ?
    ref: Manuel, 017
  consultation_wanted: {question: "Demande-t-elle seulement une consultation ?", ref: "Manuel, 017"}
  brown_discharge:
    question: A-t-elle des pertes vaginales brunes, sans sang frais ?
    ref: Manuel, 017
  slight_blood_loss: {question: "A-t-elle encore de faibles pertes de sang ?", ref: "Manuel, 017"}

instructions:
  bleeding_scoop_and_run:
    text: >-
      Si l'hémorragie est incontrôlable et qu'aucun SMUR n'est libre, faites transporter sans
      attendre et prévenez l'hôpital.
    when: {code: "017"}
    ref: Manuel, protocole 017, 3

advice:
  legs_raised:
    step: position
    text: >-
      Si elle n'est blessée ni aux jambes, ni au bassin, ni au dos, couchez-la et relevez ses jambes
      tendues à 45°, sur des coussins.
    when: {all: [{code: "017"}, {all: [awake, heavy_bleeding, {unless: breathing_trouble}]}]}
    ref: Manuel, protocole 017, 4

examples:
  - name: 017.traumatic.unconscious
    call:
      code: "017"
      findings:
        traumatic: true
        speaks: false
        breathes: true
        obeys_commands: false
        reacts_to_pain: false
    level: 1
    resources: [ambulance, smur]
  - {name: 017.traumatic.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "017", findings: {traumatic: true, haemodynamic_instability: true}}}
  - {name: 017.traumatic.multiple_trauma, level: 1, resources: [ambulance, smur],
     call: {code: "017", findings: {traumatic: true, multiple_trauma: true}}}
  - {name: 017.traumatic.respiratory_distress, level: 1, resources: [ambulance, smur],
     call: {code: "017", findings: {traumatic: true, chest_indrawing: true}}}
  - {name: 017.traumatic.cyanosis, level: 1, resources: [ambulance, smur],
     call: {code: "017", findings: {traumatic: true, perioral_cyanosis: true}}}
  - {name: 017.traumatic.limb_severed, level: 2, resources: [ambulance, smur],
     call: {code: "017", findings: {traumatic: true, limb_severed: true}}}
  - {name: 017.traumatic.penetrating_trunk, level: 2, resources: [ambulance, smur],
     call: {code: "017", findings: {traumatic: true, penetrating_trunk: true}}}
  - {name: 017.traumatic.uncontrolled, level: 2, resources: [ambulance, smur],
     call: {code: "017", findings: {traumatic: true, bleeding_stops_with_pressure: false}}}
  - {name: 017.traumatic.hand_or_foot_severed, level: 3, resources: [pit],
     call: {code: "017", findings: {traumatic: true, hand_or_foot_severed: true}}}
  - {name: 017.traumatic.digit_severed, level: 4, resources: [pit],
     call: {code: "017", findings: {traumatic: true, digit_severed: true}}}
  - {name: 017.traumatic.digit_partly_severed, level: 5, resources: [ambulance],
     call: {code: "017", findings: {traumatic: true, digit_partly_severed: true}}}
  - {name: 017.traumatic.simple_wound, level: 5, resources: [ambulance],
     call: {code: "017", findings: {traumatic: true, simple_wound: true}}}
  - {name: 017.traumatic.still_bleeding, level: 5, resources: [ambulance],
     call: {code: "017", findings: {traumatic: true, still_bleeding: true}}}
  - name: 017.traumatic.superficial_wound
    call:
      code: "017"
      findings: {traumatic: true, speaks: true, no_other_sign: true, superficial_wound: true}
      measures: {pain: 0}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - name: 017.epistaxis.unconscious
    call:
      code: "017"
      findings:
        nosebleed: true
        speaks: false
        breathes: true
        obeys_commands: false
        reacts_to_pain: false
    level: 1
    resources: [ambulance, smur]
  - {name: 017.epistaxis.haemodynamic_instability, level: 2, resources: [ambulance, smur],
     call: {code: "017", findings: {nosebleed: true, haemodynamic_instability: true}}}
  - {name: 017.epistaxis.faint_upright, level: 3, resources: [pit],
     call: {code: "017", findings: {nosebleed: true, feels_unwell: true, sweating: true}}}
  - {name: 017.epistaxis.faint_upright (dizzy_upright), level: 3, resources: [pit],
     call: {code: "017", findings: {nosebleed: true, dizzy_upright: true}}}
  - {name: 017.epistaxis.uncontrolled, level: 3, resources: [pit],
     call: {code: "017", findings: {nosebleed: true, bleeding_stops_with_pressure: false}}}
  - {name: 017.epistaxis.headache_and_hypertension, level: 4, resources: [pit],
     call: {code: "017", findings: {nosebleed: true, headache: true, hypertension: true}}}
  - {name: 017.epistaxis.anticoagulant, level: 4, resources: [pit],
     call: {code: "017", findings: {nosebleed: true, anticoagulant: true}}}
  - {name: 017.epistaxis.repeat_nosebleed, level: 4, resources: [pit],
     call: {code: "017", findings: {nosebleed: true, repeat_nosebleed: true}}}
  - {name: 017.epistaxis.spits_blood, level: 5, resources: [ambulance],
     call: {code: "017", findings: {nosebleed: true, spits_blood: true}}}
  - {name: 017.epistaxis.hypertension, level: 5, resources: [ambulance],
     call: {code: "017", findings: {nosebleed: true, hypertension: true}}}
  - name: 017.epistaxis.nosebleed
    call:
      code: "017"
      findings: {nosebleed: true, speaks: true, no_other_sign: true}
      measures: {pain: 0}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - name: 017.digestive.unconscious
    call:
      code: "017"
      findings:
        digestive_bleeding: true
        speaks: false
        breathes: true
        obeys_commands: false
        reacts_to_pain: false
    level: 1
    resources: [ambulance, smur]
  - {name: 017.digestive.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "017", findings: {digestive_bleeding: true, haemodynamic_instability: true}}}
  - {name: 017.digestive.vomited_blood_twice, level: 1, resources: [ambulance, smur],
     call: {code: "017", findings: {digestive_bleeding: true, vomited_blood_twice: true}}}
  - {name: 017.digestive.severe_pain, level: 2, resources: [ambulance, smur],
     call: {code: "017", findings: {digestive_bleeding: true}, measures: {pain: 2}}}
  - {name: 017.digestive.rigid_abdomen, level: 2, resources: [ambulance, smur],
     call: {code: "017", findings: {digestive_bleeding: true, rigid_abdomen: true}}}
  - {name: 017.digestive.moderate_pain, level: 3, resources: [pit],
     call: {code: "017", findings: {digestive_bleeding: true, moderate_pain: true}}}
  - {name: 017.digestive.vomited_blood, level: 3, resources: [pit],
     call: {code: "017", findings: {digestive_bleeding: true, vomited_blood: true}}}
  - {name: 017.digestive.repeated_rectal_bleeding, level: 3, resources: [pit],
     call: {code: "017", findings: {digestive_bleeding: true, repeated_rectal_bleeding: true}}}
  - {name: 017.digestive.some_pain, level: 4, resources: [pit],
     call: {code: "017", findings: {digestive_bleeding: true}, measures: {pain: 1}}}
  - name: 017.digestive.painless_bleeding
    call:
      code: "017"
      findings: {digestive_bleeding: true, still_bleeding: true}
      measures: {pain: 0}
    level: 5
    resources: [ambulance]
  - {name: 017.digestive.spits_blood, level: 5, resources: [ambulance],
     call: {code: "017", findings: {digestive_bleeding: true, spits_blood: true}}}
  - {name: 017.digestive.rectal_bleeding, level: 5, resources: [ambulance],
     call: {code: "017", findings: {digestive_bleeding: true, rectal_bleeding: true}}}
  - name: 017.digestive.bleeding_over
    call:
      code: "017"
      findings: {digestive_bleeding: true, speaks: true, no_other_sign: true, bleeding_over: true}
      measures: {pain: 0}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - name: 017.digestive.traces_of_blood
    call:
      code: "017"
      findings: {digestive_bleeding: true, speaks: true, no_other_sign: true, traces_of_blood: true}
      measures: {pain: 0}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - name: 017.digestive.consultation_wanted
    call:
      code: "017"
      findings:
        digestive_bleeding: true
        speaks: true
        no_other_sign: true
        consultation_wanted: true
      measures: {pain: 0}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - name: 017.vaginal.unconscious
    call:
      code: "017"
      findings:
        vaginal_bleeding: true
        speaks: false
        breathes: true
        obeys_commands: false
        reacts_to_pain: false
    level: 1
    resources: [ambulance, smur]
  - {name: 017.vaginal.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "017", findings: {vaginal_bleeding: true, haemodynamic_instability: true}}}
  - {name: 017.vaginal.severe_pain, level: 2, resources: [ambulance, smur],
     call: {code: "017", findings: {vaginal_bleeding: true}, measures: {pain: 2}}}
  - {name: 017.vaginal.late_pregnancy, level: 2, resources: [ambulance, smur],
     call: {code: "017", findings: {vaginal_bleeding: true, pregnant_past_first_trimester: true}}}
  - {name: 017.vaginal.faint_upright, level: 3, resources: [pit],
     call: {code: "017", findings: {vaginal_bleeding: true, feels_unwell: true, sweating: true}}}
  - {name: 017.vaginal.faint_upright (dizzy_upright), level: 3, resources: [pit],
     call: {code: "017", findings: {vaginal_bleeding: true, dizzy_upright: true}}}
  - {name: 017.vaginal.moderate_pain, level: 3, resources: [pit],
     call: {code: "017", findings: {vaginal_bleeding: true, moderate_pain: true}}}
  - {name: 017.vaginal.some_pain, level: 4, resources: [pit],
     call: {code: "017", findings: {vaginal_bleeding: true}, measures: {pain: 1}}}
  - {name: 017.vaginal.pregnancy, level: 4, resources: [pit],
     call: {code: "017", findings: {vaginal_bleeding: true, pregnant_first_trimester: true}}}
  - {name: 017.vaginal.pregnancy (pregnant), level: 4, resources: [pit],
     call: {code: "017", findings: {vaginal_bleeding: true, pregnant: true}}}
  - name: 017.vaginal.painless_bleeding
    call:
      code: "017"
      findings: {vaginal_bleeding: true, still_bleeding: true}
      measures: {pain: 0}
    level: 5
    resources: [ambulance]
  - {name: 017.vaginal.brown_discharge, level: 5, resources: [ambulance],
     call: {code: "017", findings: {vaginal_bleeding: true, brown_discharge: true}}}
  - {name: 017.vaginal.slight_blood_loss, level: 5, resources: [ambulance],
     call: {code: "017", findings: {vaginal_bleeding: true, slight_blood_loss: true}}}
  - name: 017.vaginal.bleeding_over
    call:
      code: "017"
      findings: {vaginal_bleeding: true, speaks: true, no_other_sign: true, bleeding_over: true}
      measures: {pain: 0}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - name: 017.vaginal.consultation_wanted
    call:
      code: "017"
      findings:
        vaginal_bleeding: true
        speaks: true
        no_other_sign: true
        consultation_wanted: true
      measures: {pain: 0}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - name: "017.vaginal.late_pregnancy (terme resté inconnu)"
    call: {code: "017", findings: {vaginal_bleeding: true, pregnant: true, no_other_sign: true}}
    level: 2
    resources: [ambulance, smur]
  - name: "017 : un polytraumatisme donne l'origine"
    call: {code: "017", findings: {multiple_trauma: true}}
    level: 1
    resources: [ambulance, smur]
  - name: "017 : une récidive d'épistaxis donne l'origine"
    call: {code: "017", findings: {repeat_nosebleed: true}}
    level: 4
    resources: [pit]
