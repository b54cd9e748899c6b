# The findings that several protocols use.

findings:
  anxiety: {question: "Est-elle angoissée, stressée ou déprimée ?", ref: "Manuel, 011, 021"}
  aortic_aneurysm: {question: "A-t-elle eu un anévrisme de l'aorte ?", ref: "Manuel, 012, 013"}
  brief_unconsciousness:
    question: A-t-elle perdu connaissance, même un instant ?
    ref: Manuel, 008, 011, 014, 019, 024, 034
  can_free_self:
    question: Arrive-t-elle à se libérer sans aide ?
    implied_by: no_other_sign
    ref: Manuel, 001, 018
  cardiac_history:
    question: >-
      A-t-elle une maladie du cœur ou des artères (infarctus, angor, pontage, trouble du rythme) ?
    ref: Manuel, 011, 019, 026
  chest_pain: {question: "A-t-elle mal dans la poitrine ?", ref: "Manuel, 008, 010, 014, 021, 024"}
  confused:
    question: Est-elle confuse ou désorientée ?
    ref: Manuel, 002, 004, 009, 014, 018, 019, 024, 034, 036
  convulsions:
    question: A-t-elle des convulsions, ou vient-elle d'en avoir ?
    implied_by: convulsing_now
    ref: Manuel, 004, 009, 016, 020, 021, 022, 023, 024, 034, 035, 036
  cough: {question: "Tousse-t-elle ?", ref: "Manuel, 011, 029, 032"}
  diabetes: {question: "Est-elle diabétique ?", ref: "Manuel, 011, 012, 015, 026"}
  digestive_bleeding:
    question: Le sang vient-il du tube digestif (vomissements, selles rouges ou noires) ?
    ref: Manuel, 012, 017
  digit_partly_severed:
    question: Un doigt ou un orteil est-il sectionné en partie ?
    ref: Manuel, 017, 033
  digit_severed:
    question: Un doigt ou un orteil est-il entièrement sectionné ?
    ref: Manuel, 017, 033
  dizziness: {question: "A-t-elle des vertiges ?", ref: "Manuel, 013, 024"}
  feels_unwell:
    question: Se sent-elle mal en ce moment, ou est-ce son premier malaise ?
    ref: Manuel, 008, 009, 017, 026
  fever: {question: "A-t-elle de la fièvre ?", ref: "Manuel, 011, 012, 013"}
  hand_or_foot_severed:
    question: Une main, un pied ou un membre est-il sectionné, même en partie ?
    ref: Manuel, 017, 033
  headache: {question: "A-t-elle mal à la tête ?", ref: "Manuel, 017, 024, 034, 036"}
  hyperglycaemia: {question: "Sa glycémie est-elle trop élevée ?", ref: "Manuel, 004, 009"}
  hypertension: {question: "A-t-elle de l'hypertension ?", ref: "Manuel, 011, 012, 013, 017"}
  hypoglycaemia:
    question: Un test montre-t-il une hypoglycémie (moins de 70 mg/dl) ?
    ref: Manuel, 004, 009
  limb_severed:
    question: Un membre est-il sectionné au-dessus du poignet ou de la cheville ?
    ref: Manuel, 017, 033
  minor_injury: {question: "A-t-elle une blessure légère ?", ref: "Manuel, 001, 002, 033"}
  nausea: {question: "A-t-elle des nausées ?", ref: "Manuel, 011, 013, 024, 032, 034, 036"}
  no_sign_of_life:
    question: Semble-t-elle morte, sans aucun signe de vie ?
    ref: Manuel, fonctions vitales, 3, et 003, 037, 038
  other_serious_history:
    question: A-t-elle une autre maladie chronique lourde ?
    ref: Manuel, 026, 036
  palpitations: {question: "A-t-elle des palpitations ?", ref: "Manuel, 008, 011, 014"}
  paralysis:
    question: Un membre est-il paralysé, insensible ou parcouru de fourmillements ?
    ref: Manuel, 001, 004, 033
  penetrating_trunk:
    question: Une plaie pénètre-t-elle dans le thorax, le ventre ou le dos ?
    ref: Manuel, 005, 017, 033
  pregnant: {question: "Est-elle enceinte ?", ref: "Manuel, 009, 015, 017, 024"}
  pregnant_first_trimester:
    question: Est-elle enceinte de moins de trois mois ?
    ref: Manuel, 012, 016, 017
  pregnant_past_first_trimester:
    question: Est-elle enceinte de trois mois ou plus ?
    ref: Manuel, 016, 017
  rectal_bleeding: {question: "A-t-elle perdu du sang frais par l'anus ?", ref: "Manuel, 012, 017"}
  renal_colic_history:
    question: A-t-elle déjà eu une colique néphrétique ?
    ref: Manuel, 012, 013
  rigid_abdomen: {question: "Son ventre est-il dur comme du bois ?", ref: "Manuel, 012, 017"}
  severe_hypertension: {question: "Sa tension est-elle très élevée ?", ref: "Manuel, 004, 016"}
  simple_wound:
    question: A-t-elle une plaie plus que superficielle, qui saigne peu ?
    ref: Manuel, 017, 033
  slow_breathing: {question: "Respire-t-elle très lentement ?", ref: "Manuel, 010, 023"}
  smoker: {question: "Fume-t-elle ?", ref: "Manuel, 011, 012"}
  superficial_wound: {question: "A-t-elle une plaie superficielle ?", ref: "Manuel, 005, 017, 033"}
  trouble_swallowing:
    question: A-t-elle du mal à avaler, ou mal en avalant ?
    ref: Manuel, 004, 029
  usual_treatment_fails:
    question: Son traitement habituel est-il resté sans effet ?
    ref: Manuel, 010, 011
  vaginal_bleeding: {question: "Perd-elle du sang par le vagin ?", ref: "Manuel, 012, 016, 017"}
  vomited_blood: {question: "A-t-elle vomi du sang ?", ref: "Manuel, 012, 017"}
  vomiting: {question: "A-t-elle vomi ?", ref: "Manuel, 011, 012, 013, 024, 032, 034, 036"}
