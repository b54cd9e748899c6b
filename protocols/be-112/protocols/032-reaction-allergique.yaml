protocols:
  "032":
    label: Réaction allergique
    ref: Manuel, protocole 032
    keywords:
      [allergie, réaction, choc anaphylactique, asthme aigu, œdème laryngé, urticaire,
       gonflement au visage, œdème de Quincke, piqûre d'insecte, morsure d'animal venimeux, nausée,
       vomissement, guêpes, asthme, plaques, rougeurs, peau, réaction à un médicament]
    see_also: ["010", "029"]
    tables:
      main:
        criteria:
          haemodynamic_instability: 1
          unconscious: 1
          respiratory_distress: 1
          massive_diarrhoea: 2
          sweating: 2
          pallor: 2
          throat_swelling: 2
          hoarse_voice: 2
          cough: 2
          noisy_breathing: 2
          generalised_rash: 3
          nausea: 4
          vomiting:
            level: 4
            basis: interpretation
            note: Le texte ne classe pas les vomissements ; ils valent au moins les nausées.
          generalised_itching: 4
          itchy_patches:
            level: 4
            basis: interpretation
            note: >-
              Les plaques isolées figurent aux niveaux 4 et 6 ; le niveau 6 exige qu'elles ne
              démangent pas.
          allergy_without_details: 5
          patches_without_itching: 6

findings:
  massive_diarrhoea:
    question: A-t-elle une diarrhée brutale et très abondante ?
    ref: Manuel, 032
  throat_swelling:
    question: Sa gorge ou son visage gonfle-t-il (œdème de Quincke) ?
    ref: Manuel, 032
  hoarse_voice: {question: "Sa voix est-elle devenue rauque ?", ref: "Manuel, 032"}
  generalised_rash: {question: "Sa peau est-elle rouge sur tout le corps ?", ref: "Manuel, 032"}
  generalised_itching: {question: "Tout son corps la démange-t-il ?", ref: "Manuel, 032"}
  itchy_patches:
    question: A-t-elle des plaques qui démangent, ou dont on ignore si elles démangent ?
    ref: Manuel, 032
  allergy_without_details:
    question: Parle-t-on d'une allergie sans pouvoir en dire plus ?
    ref: Manuel, 032
  patches_without_itching:
    question: A-t-elle seulement des plaques, qui ne démangent pas ?
    ref: Manuel, 032

instructions:
  own_adrenaline:
    text: Un allergique connu a parfois sa propre seringue d'adrénaline, dont il peut se servir.
    when: {code: "032"}
    ref: Manuel, protocole 032, théorie

advice:
  allergy_position:
    step: position
    text: >-
      Allongez la personne, jambes levées, ou mettez-la à demi assise si elle respire mal. Son état
      peut changer très vite.
    when: {all: [{code: "032"}, awake]}
    ref: Manuel, protocole 032, 4

examples:
  - {name: 032.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "032", findings: {haemodynamic_instability: true}}}
  - name: 032.unconscious
    call:
      code: "032"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: 032.respiratory_distress, level: 1, resources: [ambulance, smur],
     call: {code: "032", findings: {chest_indrawing: true}}}
  - {name: 032.massive_diarrhoea, level: 2, resources: [ambulance, smur],
     call: {code: "032", findings: {massive_diarrhoea: true}}}
  - {name: 032.sweating, level: 2, resources: [ambulance, smur],
     call: {code: "032", findings: {sweating: true}}}
  - {name: 032.pallor, level: 2, resources: [ambulance, smur],
     call: {code: "032", findings: {pallor: true}}}
  - {name: 032.throat_swelling, level: 2, resources: [ambulance, smur],
     call: {code: "032", findings: {throat_swelling: true}}}
  - {name: 032.hoarse_voice, level: 2, resources: [ambulance, smur],
     call: {code: "032", findings: {hoarse_voice: true}}}
  - {name: 032.cough, level: 2, resources: [ambulance, smur],
     call: {code: "032", findings: {cough: true}}}
  - {name: 032.noisy_breathing, level: 2, resources: [ambulance, smur],
     call: {code: "032", findings: {noisy_breathing: true}}}
  - {name: 032.generalised_rash, level: 3, resources: [pit],
     call: {code: "032", findings: {generalised_rash: true}}}
  - {name: 032.nausea, level: 4, resources: [pit],
     call: {code: "032", findings: {nausea: true}}}
  - {name: 032.generalised_itching, level: 4, resources: [pit],
     call: {code: "032", findings: {generalised_itching: true}}}
  - {name: 032.itchy_patches, level: 4, resources: [pit],
     call: {code: "032", findings: {itchy_patches: true}}}
  - {name: 032.allergy_without_details, level: 5, resources: [ambulance],
     call: {code: "032", findings: {allergy_without_details: true}}}
  - name: 032.patches_without_itching
    call:
      code: "032"
      findings: {speaks: true, no_other_sign: true, patches_without_itching: true}
      measures: {pain: 0}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - name: "032.vomiting"
    call: {code: "032", findings: {vomiting: true}}
    level: 4
    resources: [pit]
  - name: "032 : la seringue d'adrénaline est rappelée"
    call: {code: "032", findings: {throat_swelling: true}}
    says: [adrénaline]
