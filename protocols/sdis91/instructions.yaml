instructions:
  stay_on_the_line:
    text: >-
      Si la situation le permet, gardez l'appelant en ligne et guidez ses gestes jusqu'à l'arrivée
      des secours.
    when: {all: [{ground: cardiac_arrest}, {unless: arrest_under_8}]}
    ref: FOps 91, CTA-CODIS, Conseil à donner
  child_in_arrest:
    text: >-
      Enfant de moins de 8 ans en arrêt cardiaque : passez l'appelant au médecin régulateur, qui
      guidera les gestes.
    when: arrest_under_8
    ref: FOps 91, CTA-CODIS, Conseil à donner
  doubt_sends:
    text: >-
      Au moindre signe de gravité, ou si les réponses sont confuses, cessez de questionner : engagez
      un VSSUAP, puis passez l'appel au CRRA 15.
    when: {all: [{complaint: [fall, trauma]}, {not: {has: ground}}]}
    ref: FOps 91, annexe 14
  assistance:
    text: Liste D, aide à la personne. Selon le code, l'engin peut partir sans attendre la régulation.
    when: {all: [{has: code}, {verdict: undetermined}]}
    ref: FOps 91, annexe 1, liste D
  count_sheet:
    text: Au-delà de 10 victimes, le COS tient la fiche navette de dénombrement.
    when: more_than_10_victims
    ref: FOps 91, COS §1.1
  ecg:
    text: >-
      Un équipage formé peut faire un ECG pour une douleur thoracique non traumatique de l'adulte,
      un pouls sous 40 ou au-dessus de 140 par minute, ou à la demande d'un médecin ou d'un
      infirmier. Le chef d'agrès dit à l'ARM qu'il a été fait.
    when: {ground: AAD0}
    ref: FOps 91, COS §1.1
  stroke:
    text: >-
      Devant des signes d'AVC, le médecin régulateur peut demander un transport non médicalisé vers
      le CHSF ou le CH d'Orsay, ou une jonction avec le SMUR en route.
    when: {ground: ABE0}
    ref: FOps 91, COS §2.1

  # Nothing in a call shows when the following apply.
  whom_to_inform:
    text: >-
      Selon l'intervention, le CTA informe le CRRA 15, la police ou la gendarmerie et le maire. Le
      chef de salle informe le commandement, les autorités, et le centre voisin s'il est concerné.
    ref: FOps 91, CTA-CODIS §3
  bilan_always:
    text: >-
      Chaque victime a un bilan complet et écrit (méthode XABCDE), transmis au CRRA 15, à défaut à
      la coordination du SDIS, et remis à l'hôpital. L'absence de victime est signalée de même. Un
      renfort ne retarde pas le bilan, et le bilan complet ne va jamais au CTA.
    ref: FOps 91, COS, §1.1 et §4
  colours:
    text: >-
      Une case rouge : demandez un renfort médical ou paramédical en citant le critère. Une case
      jaune : demandez un avis médical. Du blanc seulement : transmettez sans avis médical. Du bleu
      seulement : transmission simplifiée.
    ref: FOps 91, COS
    note: Les cases de la fiche bilan ne sont pas dans le texte ; la couleur est celle de l'équipage.
  simplified_transmission:
    text: >-
      La transmission simplifiée se fait par radio et annonce l'hôpital de rattachement, sans accord
      préalable. Elle vaut de 10 à 75 ans, pour une victime consciente, orientée, non intoxiquée,
      sans signe de gravité et qui n'a que des lésions bénignes.
    ref: FOps 91, COS §5
  minor_injuries:
    text: >-
      Seules sont bénignes : le traumatisme fermé d'un membre sans saignement, déformation, ni
      trouble sensitif ou moteur ; la plaie simple d'un membre ; la plaie du menton, de l'arcade ou
      du cuir chevelu qui ne saigne pas ; les ecchymoses ou égratignures des membres sur moins de
      5 % de la peau ; la brûlure thermique simple sur moins de 1 %. La paume de la victime vaut 1 %.
    ref: FOps 91, COS §5
  waiting_by_day:
    text: >-
      De 7 h à 19 h, après plus de 15 minutes d'attente du médecin régulateur, passez le bilan à
      l'officier santé, qui peut autoriser le transport vers l'hôpital de secteur.
    ref: FOps 91, COS §4 et Officier santé §2
  waiting_by_night:
    text: >-
      De 19 h à 7 h, après plus de 15 minutes d'attente, appelez l'adjoint au chef de salle. Il
      ouvre une conférence avec l'officier santé d'astreinte pour un transport, ou avec le médecin
      d'astreinte pour un refus ou une victime à laisser sur place. En cas d'urgence ou de doute, il
      joint un ARM et peut proposer un VLSM.
    ref: FOps 91, CTA-CODIS §3 et COS §4
  left_on_scene:
    text: >-
      Ne laissez jamais une victime sur place, même si elle refuse le transport ou le bilan, sans
      avoir joint le CRRA 15 ou le médecin d'astreinte.
    ref: FOps 91, COS §4 et Officier santé §4
  refusal:
    text: >-
      Seule une personne majeure, sans tutelle ni curatelle, et capable d'un avis libre et éclairé
      peut refuser le transport. Elle signe la fiche de refus, jointe à la fiche bilan, et le CTA en
      est informé. Si le médecin régulateur s'y oppose, c'est à lui d'appeler les forces de l'ordre
      ou un SMUR : l'équipage ne contraint personne.
    ref: FOps 91, COS §2.5, annexes 3 et 4
  refusal_records:
    text: La fiche de refus se conserve 30 ans, ou 50 pour une femme enceinte ou un mineur.
    ref: FOps 91, annexe 4
    note: La même annexe interdit le refus à un mineur ; c'est cette interdiction qui est appliquée.
  remote_bilan:
    text: >-
      Si la victime refuse tout examen, le chef d'agrès peut faire un bilan à distance, pour
      protéger l'équipage. Il le transmet au médecin régulateur, qui décide du devenir.
    ref: FOps 91, COS §2.6
    note: Le logigramme de l'annexe 16 manque. Un bilan marqué `remote` suit les règles des autres.
  outcome:
    text: >-
      Après le contact avec le CRRA 15, l'officier santé ou le médecin d'astreinte, dites par radio
      au CTA qui a été joint et ce que devient la victime, puis tout ce qui change.
    ref: FOps 91, COS §1.1 et §4
  doctor_on_scene:
    text: Un médecin qui se trouve sur place sans avoir été envoyé parle au CRRA 15 avant le transport.
    ref: FOps 91, COS §1.1
  infusion:
    text: Un patient perfusé par un SMUR voyage avec cette équipe, ou le médecin retire la perfusion.
    ref: FOps 91, COS §2.4
  child_death:
    text: >-
      Le corps d'un enfant décédé est conduit vers un centre de référence sur réquisition
      judiciaire, avec ses parents s'ils le veulent.
    ref: FOps 91, COS §1.1
  family_homicide:
    text: Après un homicide dans la famille, les mineurs présents sont conduits au CHSF.
    ref: FOps 91, COS §2.2
  major_incident:
    text: >-
      Pour une intervention à signaler à la préfecture, dites dès que possible au CTA/CODIS si le
      médecin estime le pronostic vital engagé.
    ref: FOps 91, COS §2.3
  aboard:
    text: >-
      Un VSSUAP emporte 5 personnes au plus, et deux victimes seulement si l'une peut voyager
      assise.
    ref: FOps 91, COS §3
