protocols:
  "011":
    label: Douleur thoracique
    ref: Manuel, protocole 011
    keywords:
      [mal de poitrine, mal de thorax, douleur rétrosternale, angine de poitrine, angor,
       angor pectoris, suffocation, étouffement, rayonnement dans le bras, rayonnement dans le cou,
       mâchoire, infarctus, crise cardiaque, attaque, maladie du cœur, bradycardie, pouls faible,
       tachycardie, pouls irrégulier, pouls]
    see_also: ["010", "026"]
    tables:
      main:
        criteria:
          shock_signs:
            level: 1
            when:
              any:
                - sweating
                - pallor
                - impaired_consciousness
                - brief_unconsciousness
                - haemodynamic_instability
          palpitations: 1
          past_cardiac_arrest: 1
          cardiac_history: 2
          two_risk_factors:
            level: 2
            when: {at_least: 2, of: [hypertension, diabetes, smoker, age_at_risk]}
          cardiac_implant: 2
          coronary_pain:
            level: 2
            when: {any: [coronary_pain, {stated: severe_pain}]}
            basis: interpretation
            note: Un seul caractère suffit, et une douleur insupportable est une douleur violente.
          usual_treatment_fails: 2
          nausea_or_vomiting: {level: 2, when: {any: [nausea, vomiting]}}
          marked_dyspnoea:
            level: 2
            when: {any: [breathless_speech, {all: [dyspnoea, retrosternal_pain]}]}
            basis: interpretation
            note: Une dyspnée qui coupe les phrases dépasse la dyspnée « modérée » du niveau 3.
          retrosternal_pain:
            level: 2
            basis: interpretation
            note: Un seul caractère coronarien suffit.
          relieved_by_nitrates: 3
          two_episodes_at_rest: 3
          short_of_breath: 3
          pain_on_breathing: 4
          cough: 4
          under_35:
            level: 5
            when: {age: {under: 35}}
            basis: interpretation
            note: Retenu même avec un facteur de risque, cas que le tableau ne classe pas.
          single_episode_over: 5
          anxiety: 5
          young_with_infection:
            level: 6
            when:
              all:
                - {age: {under: 35}}
                - single_episode_over
                - {not: cardiac_history}
                - {any: [cough, fever]}
            basis: interpretation
            note: >-
              L'âge et l'épisode terminé figurent aussi au niveau 5, qui l'emporte : une douleur
              thoracique n'est jamais adressée au généraliste.

conditions:
  age_at_risk: {any: [{age: {over: 40}}, {all: [{age: {over: 35}}, male]}]}

findings:
  male:
    question: Est-ce un homme ?
    implied_by: no_other_sign
    ref: Manuel, 011
  past_cardiac_arrest: {question: "A-t-elle déjà fait un arrêt cardiaque ?", ref: "Manuel, 011"}
  cardiac_implant:
    question: Porte-t-elle un pacemaker ou un défibrillateur ?
    ref: Manuel, 011
  coronary_pain:
    question: >-
      La douleur serre-t-elle, est-elle violente, gagne-t-elle le bras, l'épaule ou la mâchoire,
      dure-t-elle depuis plus de 30 minutes, ou rappelle-t-elle un infarctus ou un angor ?
    ref: Manuel, 011
  retrosternal_pain: {question: "La douleur est-elle derrière le sternum ?", ref: "Manuel, 011"}
  relieved_by_nitrates: {question: "Un dérivé nitré a-t-il calmé la douleur ?", ref: "Manuel, 011"}
  two_episodes_at_rest:
    question: A-t-elle eu mal deux fois au repos en moins de 24 heures ?
    ref: Manuel, 011
  pain_on_breathing: {question: "La douleur varie-t-elle avec la respiration ?", ref: "Manuel, 011"}
  single_episode_over:
    question: S'agit-il d'un seul épisode, maintenant terminé ?
    ref: Manuel, 011

advice:
  chest_pain_rest:
    step: position
    text: >-
      Installez la personne assise ou à demi assise, ou comme elle se sent le mieux. Elle ne doit
      pas se déplacer.
    when: {all: [{code: "011"}, awake]}
    ref: Manuel, protocole 011, 4
  no_more_medicine:
    step: care
    text: Elle ne doit pas reprendre de son traitement, même si elle a toujours mal.
    when: {code: "011"}
    except_when: unconscious_or_worse
    ref: Manuel, protocole 011, 4

examples:
  - {name: 011.shock_signs, level: 1, resources: [ambulance, smur],
     call: {code: "011", findings: {sweating: true}}}
  - {name: 011.shock_signs (pallor), level: 1, resources: [ambulance, smur],
     call: {code: "011", findings: {pallor: true}}}
  - {name: 011.shock_signs (drowsy), level: 1, resources: [ambulance, smur],
     call: {code: "011", findings: {drowsy: true}}}
  - {name: 011.shock_signs (brief_unconsciousness), level: 1, resources: [ambulance, smur],
     call: {code: "011", findings: {brief_unconsciousness: true}}}
  - {name: 011.shock_signs (haemodynamic_instability), level: 1, resources: [ambulance, smur],
     call: {code: "011", findings: {haemodynamic_instability: true}}}
  - {name: 011.palpitations, level: 1, resources: [ambulance, smur],
     call: {code: "011", findings: {palpitations: true}}}
  - {name: 011.past_cardiac_arrest, level: 1, resources: [ambulance, smur],
     call: {code: "011", findings: {past_cardiac_arrest: true}}}
  - {name: 011.cardiac_history, level: 2, resources: [ambulance, smur],
     call: {code: "011", findings: {cardiac_history: true}}}
  - {name: 011.two_risk_factors, level: 2, resources: [ambulance, smur],
     call: {code: "011", age: 41, findings: {smoker: true}}}
  - {name: 011.cardiac_implant, level: 2, resources: [ambulance, smur],
     call: {code: "011", findings: {cardiac_implant: true}}}
  - {name: 011.coronary_pain, level: 2, resources: [ambulance, smur],
     call: {code: "011", findings: {coronary_pain: true}}}
  - {name: 011.usual_treatment_fails, level: 2, resources: [ambulance, smur],
     call: {code: "011", findings: {usual_treatment_fails: true}}}
  - {name: 011.nausea_or_vomiting, level: 2, resources: [ambulance, smur],
     call: {code: "011", findings: {nausea: true}}}
  - {name: 011.nausea_or_vomiting (vomiting), level: 2, resources: [ambulance, smur],
     call: {code: "011", findings: {vomiting: true}}}
  - {name: 011.marked_dyspnoea, level: 2, resources: [ambulance, smur],
     call: {code: "011", findings: {breathless_speech: true}}}
  - {name: 011.retrosternal_pain, level: 2, resources: [ambulance, smur],
     call: {code: "011", findings: {retrosternal_pain: true}}}
  - {name: 011.relieved_by_nitrates, level: 3, resources: [pit],
     call: {code: "011", findings: {relieved_by_nitrates: true}}}
  - {name: 011.two_episodes_at_rest, level: 3, resources: [pit],
     call: {code: "011", findings: {two_episodes_at_rest: true}}}
  - {name: 011.short_of_breath, level: 3, resources: [pit],
     call: {code: "011", findings: {short_of_breath: true}}}
  - {name: 011.pain_on_breathing, level: 4, resources: [pit],
     call: {code: "011", findings: {pain_on_breathing: true}}}
  - {name: 011.cough, level: 4, resources: [pit],
     call: {code: "011", findings: {cough: true}}}
  - {name: 011.under_35, level: 5, resources: [ambulance],
     call: {code: "011", age: 34}}
  - {name: 011.single_episode_over, level: 5, resources: [ambulance],
     call: {code: "011", findings: {single_episode_over: true}}}
  - {name: 011.anxiety, level: 5, resources: [ambulance],
     call: {code: "011", findings: {anxiety: true}}}
  - name: 011.young_with_infection (dépassé)
    call:
      code: "011"
      age: 30
      findings: {speaks: true, no_other_sign: true, single_episode_over: true, fever: true}
      measures: {pain: 0}
    level: 5
    resources: [ambulance]
  - name: "011 : un homme de plus de 35 ans qui fume a deux facteurs"
    call:
      code: "011"
      age: 36
      findings: {smoker: true, male: true}
    level: 2
    resources: [ambulance, smur]
  - name: "011.shock_signs (confused)"
    call: {code: "011", findings: {confused: true}}
    level: 1
    resources: [ambulance, smur]
  - name: "011.coronary_pain (insupportable)"
    call: {code: "011", measures: {pain: 2}}
    level: 2
    resources: [ambulance, smur]
