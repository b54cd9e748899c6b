protocols:
  "016":
    label: Grossesse - Accouchement
    ref: Manuel, protocole 016
    keywords:
      [enceinte, fausse couche, perte des eaux, crampes, contractions, avortement, ventre dur,
       naissance, nouveau-né, bébé, accouchement, pertes vaginales]
    tables:
      main:
        criteria:
          unconscious: 1
          haemodynamic_instability: 1
          baby_visible: 1
          convulsions: 1
          cord_visible: 1
          baby_limb_visible: 1
          birth_under_way:
            level: 1
            when: {any: [urge_to_push, baby_born]}
            basis: interpretation
            note: Le besoin de pousser et l'enfant déjà né sont lus comme une naissance en cours.
          waters_broken_an_hour:
            level: 1
            basis: interpretation
            note: Le texte ne classe pas une heure juste ; elle va au niveau 1.
          late_bleeding:
            level: 2
            when:
              any:
                - all:
                    - vaginal_bleeding
                    - {any: [pregnant_past_first_trimester, {not: pregnant_first_trimester}]}
                - {stated: heavy_bleeding_in_labour}
            basis: interpretation
            note: Vaut aussi quand les questions sont closes sans que le terme soit connu.
          third_pregnancy_or_more: 2
          twins_in_labour: 2
          waters_broken: 3
          contractions_painful_or_close:
            level: 3
            basis: interpretation
            note: >-
              Le texte dit toutes les 3 à 5 minutes ; plus rapprochées ou douloureuses, elles
              comptent aussi.
          minute_long_contractions: 3
          early_abdominal_pain: {level: 4, when: {all: [pregnant_first_trimester, abdominal_pain]}}
          vaginal_bleeding:
            level: 4
            basis: interpretation
            note: Écrit pour le premier trimestre ; vaut aussi tant que le terme reste à demander.
          severe_hypertension: 4
          transport_for_opinion: 5

findings:
  baby_visible: {question: "Voit-on déjà le bébé, même en partie ?", ref: "Manuel, 016"}
  cord_visible: {question: "Voit-on le cordon ?", ref: "Manuel, 016"}
  baby_limb_visible: {question: "Voit-on un bras ou une jambe du bébé ?", ref: "Manuel, 016"}
  urge_to_push: {question: "Ressent-elle le besoin de pousser ?", ref: "Manuel, 016"}
  baby_born: {question: "Le bébé est-il déjà né ?", ref: "Manuel, 016"}
  waters_broken_an_hour:
    question: A-t-elle perdu les eaux depuis une heure ou plus ?
    ref: Manuel, 016
  heavy_bleeding_in_labour:
    question: Perd-elle beaucoup de sang pendant le travail ?
    volunteered: true
    ref: Manuel, 016
  third_pregnancy_or_more:
    question: En est-elle au moins à sa troisième grossesse ?
    ref: Manuel, 016
  twins_in_labour:
    question: Attend-elle des jumeaux, et le travail a-t-il commencé ?
    ref: Manuel, 016
  waters_broken: {question: "A-t-elle perdu les eaux ?", ref: "Manuel, 016"}
  contractions_painful_or_close:
    question: Les contractions font-elles mal, ou reviennent-elles toutes les 5 minutes ou moins ?
    ref: Manuel, 016
  minute_long_contractions:
    question: Les contractions durent-elles une minute ou plus ?
    ref: Manuel, 016
  abdominal_pain: {question: "A-t-elle mal au ventre ?", ref: "Manuel, 016"}
  transport_for_opinion:
    question: Demande-t-on seulement un transport à la maternité pour un avis ?
    ref: Manuel, 016

instructions:
  pregnancy_questions:
    text: >-
      Demandez le terme, s'il y a des jumeaux, et l'hôpital qui la suit. Envisagez d'adjoindre une
      sage-femme.
    when: {code: "016"}
    ref: Manuel, protocole 016, 3

advice:
  giving_birth:
    step: position
    text: >-
      Couchez-la en travers du lit, le bassin au bord, sur deux oreillers fermes. À chaque
      contraction, elle tire ses cuisses vers elle et pousse. Si le bébé vient par le siège, ne le
      touchez pas avant qu'il soit sorti.
    when: {all: [{code: "016"}, {any: [baby_visible, baby_limb_visible, urge_to_push]}]}
    except_when: needs_moving
    ref: Manuel, protocole 016, 4
  newborn:
    step: care
    text: >-
      Une fois le bébé né, dégagez son nez et sa bouche. Posez-le de côté sur le ventre de sa mère,
      séchez-le, couvrez-lui la tête et gardez-les au chaud.
    when: {all: [{code: "016"}, {any: [baby_visible, baby_born]}]}
    except_when: cpr_or_death
    ref: Manuel, protocole 016, 4

examples:
  - name: 016.unconscious
    call:
      code: "016"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: 016.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "016", findings: {haemodynamic_instability: true}}}
  - {name: 016.baby_visible, level: 1, resources: [ambulance, smur],
     call: {code: "016", findings: {baby_visible: true}}}
  - {name: 016.convulsions, level: 1, resources: [ambulance, smur],
     call: {code: "016", findings: {convulsions: true}}}
  - {name: 016.cord_visible, level: 1, resources: [ambulance, smur],
     call: {code: "016", findings: {cord_visible: true}}}
  - {name: 016.baby_limb_visible, level: 1, resources: [ambulance, smur],
     call: {code: "016", findings: {baby_limb_visible: true}}}
  - {name: 016.birth_under_way, level: 1, resources: [ambulance, smur],
     call: {code: "016", findings: {urge_to_push: true}}}
  - {name: 016.birth_under_way (baby_born), level: 1, resources: [ambulance, smur],
     call: {code: "016", findings: {baby_born: true}}}
  - {name: 016.waters_broken_an_hour, level: 1, resources: [ambulance, smur],
     call: {code: "016", findings: {waters_broken_an_hour: true}}}
  - {name: 016.late_bleeding, level: 2, resources: [ambulance, smur],
     call: {code: "016", findings: {vaginal_bleeding: true, pregnant_past_first_trimester: true}}}
  - {name: 016.third_pregnancy_or_more, level: 2, resources: [ambulance, smur],
     call: {code: "016", findings: {third_pregnancy_or_more: true}}}
  - {name: 016.twins_in_labour, level: 2, resources: [ambulance, smur],
     call: {code: "016", findings: {twins_in_labour: true}}}
  - {name: 016.waters_broken, level: 3, resources: [pit],
     call: {code: "016", findings: {waters_broken: true}}}
  - {name: 016.contractions_painful_or_close, level: 3, resources: [pit],
     call: {code: "016", findings: {contractions_painful_or_close: true}}}
  - {name: 016.minute_long_contractions, level: 3, resources: [pit],
     call: {code: "016", findings: {minute_long_contractions: true}}}
  - {name: 016.early_abdominal_pain, level: 4, resources: [pit],
     call: {code: "016", findings: {pregnant_first_trimester: true, abdominal_pain: true}}}
  - {name: 016.vaginal_bleeding, level: 4, resources: [pit],
     call: {code: "016", findings: {vaginal_bleeding: true, pregnant_first_trimester: true}}}
  - {name: 016.severe_hypertension, level: 4, resources: [pit],
     call: {code: "016", findings: {severe_hypertension: true}}}
  - {name: 016.transport_for_opinion, level: 5, resources: [ambulance],
     call: {code: "016", findings: {transport_for_opinion: true}}}
  - {name: "016 : hémorragie pendant le travail", level: 2, resources: [ambulance, smur],
     call: {code: "016", findings: {heavy_bleeding_in_labour: true}}}
  - name: "016.late_bleeding (terme resté inconnu)"
    call: {code: "016", findings: {vaginal_bleeding: true, no_other_sign: true}}
    level: 2
    resources: [ambulance, smur]
