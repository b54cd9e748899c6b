protocols:
  "012":
    label: Douleur abdominale non traumatique
    ref: Manuel, protocole 012
    keywords:
      [mal de ventre, crampe de ventre, douleur d'estomac, crampe d'estomac, vésicule,
       problème pour uriner, mal rayonnant vers le dos, gynécologie, enceinte, anévrisme, appendice,
       ventre de bois, vomissement de sang, pertes de sang anales, méléna, constipation, diarrhées,
       fécalome]
    see_also: ["016", "017"]
    tables:
      main:
        criteria:
          haemodynamic_instability: 1
          rigid_abdomen: 1
          visible_bleeding:
            level: 2
            when:
              any:
                - digestive_bleeding
                - vomited_blood
                - rectal_bleeding
                - {stated: digestive_sign}
                - {all: [vaginal_bleeding, late_pregnancy]}
            basis: interpretation
            note: >-
              Une hémorragie « basse » est digestive, ou vaginale après le premier trimestre, que le
              016 et le 017 placent aussi au niveau 2.
          low_pressure_or_fast_pulse:
            level: 2
            when:
              any:
                - measured_hypotension_or_tachycardia
                - {stated: {all: [abnormal_pulse, {pulse: {over: 120}}]}}
          recent_abdominal_trauma: 3
          aortic_aneurysm: 3
          severe_pain: 3
          cardiovascular_risk: {level: 3, when: {any: [hypertension, diabetes, smoker]}}
          renal_colic_history: 4
          gastric_ulcer_history: 4
          bleeding_in_early_pregnancy:
            level: 4
            when: {all: [pregnant_first_trimester, vaginal_bleeding]}
          fever: 5
          incessant_vomiting: 5
          diarrhoea:
            level: 5
            basis: interpretation
            note: Figure aussi au niveau 6, sans fièvre ; le niveau 5 l'emporte.
          upset_without_fever: {level: 6, when: {any: [diarrhoea, vomiting, bedridden]}}

findings:
  measured_hypotension_or_tachycardia:
    question: A-t-on mesuré une tension basse ou un pouls rapide ?
    ref: Manuel, 012
  recent_abdominal_trauma:
    question: A-t-elle reçu récemment un choc au ventre ?
    ref: Manuel, 012
  gastric_ulcer_history: {question: "A-t-elle déjà eu un ulcère à l'estomac ?", ref: "Manuel, 012"}
  incessant_vomiting: {question: "Vomit-elle sans arrêt ?", ref: "Manuel, 012"}
  diarrhoea: {question: "A-t-elle de la diarrhée ?", ref: "Manuel, 012"}
  bedridden: {question: "Est-elle alitée ?", ref: "Manuel, 012"}

instructions:
  abdominal_traps:
    text: >-
      Pensez à l'infarctus devant une douleur de l'estomac, à l'aorte si elle descend dans les
      jambes, et à une grossesse extra-utérine.
    when: {code: "012"}
    ref: Manuel, protocole 012, théorie

advice:
  knees_bent:
    step: position
    text: >-
      Elle ne doit pas se déplacer. Si aucune position ne la soulage et qu'elle n'est blessée ni aux
      jambes, ni au bassin, ni au dos, couchez-la avec un coussin sous les genoux.
    when: {all: [{code: "012"}, awake]}
    ref: Manuel, protocole 012, 4

examples:
  - {name: 012.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "012", findings: {haemodynamic_instability: true}}}
  - {name: 012.rigid_abdomen, level: 1, resources: [ambulance, smur],
     call: {code: "012", findings: {rigid_abdomen: true}}}
  - {name: 012.visible_bleeding, level: 2, resources: [ambulance, smur],
     call: {code: "012", findings: {rectal_bleeding: true}}}
  - {name: 012.visible_bleeding (digestive_bleeding), level: 2, resources: [ambulance, smur],
     call: {code: "012", findings: {digestive_bleeding: true}}}
  - {name: 012.visible_bleeding (vomited_blood), level: 2, resources: [ambulance, smur],
     call: {code: "012", findings: {vomited_blood: true}}}
  - {name: 012.low_pressure_or_fast_pulse, level: 2, resources: [ambulance, smur],
     call: {code: "012", findings: {measured_hypotension_or_tachycardia: true}}}
  - {name: 012.recent_abdominal_trauma, level: 3, resources: [pit],
     call: {code: "012", findings: {recent_abdominal_trauma: true}}}
  - {name: 012.aortic_aneurysm, level: 3, resources: [pit],
     call: {code: "012", findings: {aortic_aneurysm: true}}}
  - {name: 012.severe_pain, level: 3, resources: [pit],
     call: {code: "012", measures: {pain: 2}}}
  - {name: 012.cardiovascular_risk, level: 3, resources: [pit],
     call: {code: "012", findings: {smoker: true}}}
  - {name: 012.cardiovascular_risk (hypertension), level: 3, resources: [pit],
     call: {code: "012", findings: {hypertension: true}}}
  - {name: 012.cardiovascular_risk (diabetes), level: 3, resources: [pit],
     call: {code: "012", findings: {diabetes: true}}}
  - {name: 012.renal_colic_history, level: 4, resources: [pit],
     call: {code: "012", findings: {renal_colic_history: true}}}
  - {name: 012.gastric_ulcer_history, level: 4, resources: [pit],
     call: {code: "012", findings: {gastric_ulcer_history: true}}}
  - {name: 012.bleeding_in_early_pregnancy, level: 4, resources: [pit],
     call: {code: "012", findings: {pregnant_first_trimester: true, vaginal_bleeding: true}}}
  - {name: 012.fever, level: 5, resources: [ambulance],
     call: {code: "012", findings: {fever: true}}}
  - {name: 012.incessant_vomiting, level: 5, resources: [ambulance],
     call: {code: "012", findings: {incessant_vomiting: true}}}
  - {name: 012.diarrhoea, level: 5, resources: [ambulance],
     call: {code: "012", findings: {diarrhoea: true}}}
  - name: 012.upset_without_fever
    call:
      code: "012"
      findings: {speaks: true, no_other_sign: true, vomiting: true}
      measures: {pain: 0}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - name: "012 : patient alité sans fièvre"
    call:
      code: "012"
      findings: {speaks: true, no_other_sign: true, bedridden: true}
      measures: {pain: 0}
    verdict: refer
    resources: [general_practitioner]
  - name: "012.visible_bleeding (grossesse avancée)"
    call: {code: "012", findings: {vaginal_bleeding: true, pregnant_past_first_trimester: true}}
    level: 2
    resources: [ambulance, smur]
  - name: "012.visible_bleeding (vomited_blood_twice)"
    call: {code: "012", findings: {vomited_blood_twice: true}}
    level: 2
    resources: [ambulance, smur]
