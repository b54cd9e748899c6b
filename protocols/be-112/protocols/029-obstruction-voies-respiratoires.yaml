protocols:
  "029":
    label: Obstruction des voies respiratoires
    ref: Manuel, protocole 029
    keywords:
      [corps étranger, dyspnée, difficulté à avaler, gêne dans la gorge, fausse déglutition,
       avalé de travers, restaurant, repas, suffoquer, ne reçoit plus d'air, est bleu,
       ne peut plus parler]
    see_also: ["010", "032"]
    tables:
      main:
        criteria:
          unconscious: 1
          haemodynamic_instability: 1
          respiratory_arrest: 1
          respiratory_distress: 1
          cyanosis: 1
          choking: 2
          sweating: 2
          child: 2
          noisy_breathing: 2
          cannot_speak: {level: 2, when: {not: speaks}}
          breathless_speech: 3
          short_of_breath: 4
          cough: 4
          trouble_swallowing: 5
          sore_throat: 5
          airway_cleared: 6

findings:
  sore_throat: {question: "A-t-elle mal à la gorge ?", ref: "Manuel, 029"}
  airway_cleared: {question: "L'objet est-il ressorti de lui-même ?", ref: "Manuel, 029"}

conditions:
  may_be_choking:
    all:
      - {any: [{code: "029"}, choking]}
      - {unless: {any: [known_unconscious, no_sign_of_life, certain_death]}}

instructions:
  choking_child:
    text: >-
      Enfant conscient qui s'étouffe : faites pratiquer la manœuvre de Heimlich si l'appelant le
      peut. Le texte transcrit ne détaille les gestes que pour l'adulte, et rien pour le nourrisson.
    when: {all: [may_be_choking, {age: {at_least: 1, under: 15}}]}
    ref: Manuel, protocole 029, 4
    basis: interpretation
    note: Le texte ne fixe pas d'âge ; le bébé du bilan circonstanciel est laissé de côté.

advice:
  no_finger_sweep:
    step: care
    text: >-
      Tant qu'elle arrive à respirer, même avec du bruit, n'allez pas chercher l'objet avec les
      doigts.
    when: {code: "029"}
    except_when: unconscious_or_worse
    ref: Manuel, protocole 029, 4
  back_blows:
    step: freeing
    text: >-
      Chez un adulte conscient qui ne peut plus parler, respirer ou tousser, frappez jusqu'à 5 fois
      dans le dos, entre les omoplates. Sans effet, placez-vous derrière lui et enfoncez le poing
      dans son ventre, vers le haut, jusqu'à 5 fois. S'il perd connaissance, passez au massage
      cardiaque. Pour un bébé, les gestes sont différents.
    when: may_be_choking
    except_when: {age: {under: 1}}
    ref: Manuel, protocole 029, 4
    note: >-
      Une obstruction complète empêche de parler et de respirer, comme un arrêt cardiaque. Le
      conseil est donc donné tant que la personne n'est pas dite inconsciente.
  back_blows_of_infant:
    step: freeing
    text: >-
      Chez un nourrisson, les gestes sont différents de ceux de l'adulte. S'il est conscient et ne
      peut plus respirer ni tousser, frappez jusqu'à 5 fois dans le dos. Sans effet, comprimez le
      thorax. S'il perd connaissance, passez au massage cardiaque.
    when: {all: [may_be_choking, {age: {under: 1}}]}
    ref: Instruction 2016/399, III, Détresse respiratoire, 3
    basis: interpretation
    note: Le manuel n'a rien pour le nourrisson ; le texte français est suivi.
  cpr_if_still_choking:
    step: resuscitation
    text: >-
      Si elle ne respire pas normalement, commencez le massage cardiaque. Pour un bébé, les gestes
      sont différents de ceux de l'adulte.
    when: {all: [{any: [{code: "029"}, choking]}, known_unconscious]}
    except_when: cpr_or_death
    ref: Manuel, protocole 029, 4

examples:
  - name: 029.unconscious
    call:
      code: "029"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: 029.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "029", findings: {haemodynamic_instability: true}}}
  - {name: 029.respiratory_arrest, level: 1, resources: [ambulance, smur],
     call: {code: "029", findings: {breathes: false}}}
  - {name: 029.respiratory_distress, level: 1, resources: [ambulance, smur],
     call: {code: "029", findings: {chest_indrawing: true}}}
  - {name: 029.cyanosis, level: 1, resources: [ambulance, smur],
     call: {code: "029", findings: {perioral_cyanosis: true}}}
  - {name: 029.choking, level: 2, resources: [ambulance, smur],
     call: {code: "029", findings: {choking: true}}}
  - {name: 029.sweating, level: 2, resources: [ambulance, smur],
     call: {code: "029", findings: {sweating: true}}}
  - {name: 029.child, level: 2, resources: [ambulance, smur],
     call: {code: "029", age: 13}}
  - {name: 029.noisy_breathing, level: 2, resources: [ambulance, smur],
     call: {code: "029", findings: {noisy_breathing: true}}}
  - {name: 029.cannot_speak, level: 2, resources: [ambulance, smur],
     call: {code: "029", findings: {speaks: false}}}
  - {name: 029.breathless_speech, level: 3, resources: [pit],
     call: {code: "029", findings: {breathless_speech: true}}}
  - {name: 029.short_of_breath, level: 4, resources: [pit],
     call: {code: "029", findings: {short_of_breath: true}}}
  - {name: 029.cough, level: 4, resources: [pit],
     call: {code: "029", findings: {cough: true}}}
  - {name: 029.trouble_swallowing, level: 5, resources: [ambulance],
     call: {code: "029", findings: {trouble_swallowing: true}}}
  - {name: 029.sore_throat, level: 5, resources: [ambulance],
     call: {code: "029", findings: {sore_throat: true}}}
  - name: 029.airway_cleared
    call:
      code: "029"
      age: 30
      findings: {speaks: true, no_other_sign: true, airway_cleared: true}
      measures: {pain: 0}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - name: "029 : une obstruction complète reçoit des claques dans le dos"
    call: {code: "029", findings: {speaks: false, breathes: false, obeys_commands: true}}
    says: [entre les omoplates]
  - name: "029 : plus de claques une fois la personne inconsciente"
    call: {code: "029", findings: {speaks: false, breathes: false, reacts_to_pain: false}}
    says: [milieu de la poitrine]
    never_says: [entre les omoplates]
  - name: "029 : un enfant qui s'étouffe, sous tout protocole"
    call: {code: "010", age: 6, findings: {choking: true}}
    says: [Heimlich]
  - name: "029 : un bébé ne reçoit pas de compressions du ventre"
    call: {code: "029", age: 0.5}
    says: [comprimez le thorax, procédure pédiatrique]
    never_says: [dans son ventre]
  - name: "029 : inconsciente après s'être étouffée"
    call: {code: "029", findings: {speaks: false, breathes: true, reacts_to_pain: false}}
    says: [commencez le massage cardiaque, PLS]
