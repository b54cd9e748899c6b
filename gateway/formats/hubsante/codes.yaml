# What the national codes mean in the gateway's terms. The mapping is model-labelled: it is this
# project's interpretation, no official text gives it, and it needs clinical review.
#
# `read` lists the codes that are enough to conclude; a final * takes in the sub-codes. A code that
# is only suggestive is left out, so the verdict stays open. `write` is the code and label that we
# send. Where several entries write the same field, the first one in this file wins. A `vital`
# ground is sent as ATTENTION, which the Hub makes priority P0: those that the nomenclature calls a
# vital distress (M01), and a severe haemorrhage.
version: 1

grounds:
  cardiac_arrest: {read: [M01.01], write: [M01.01, Suspicion d'arrêt cardiaque], vital: true}
  respiratory_distress:
    read: [M01.03, C02.08.08]
    write: [M01.03, Détresse respiratoire]
    vital: true
  altered_consciousness: {read: [M01.02], write: [M01.02, Altération de la conscience], vital: true}
  severe_bleeding: {read: [M02.02, M03.19], write: [M03.19, Hémorragie sévère], vital: true}
  severed_limb: {read: [M02.09], write: [M02.09, Section de membre ou de doigts]}
  crush: {read: [M02.10], write: [M02.10, Écrasement de membre ou du tronc]}
  severe_burn: {read: [M02.04], write: [M02.04, Brûlure grave]}
  imminent_childbirth: {read: [M03.01], write: [M03.01, Accouchement imminent ou en cours]}
  on_ground_after_fall: {read: [M06.03], write: [M06.03, Personne à terre après une chute]}
  burial: {read: [C02.12.00], write: [C02.12.00, Ensevelissement]}
  drowning: {read: [C02.10.00], write: [C02.10.00, Noyade]}
  electrical_injury: {read: [C02.07.05], write: [C02.07.05, Électrisation ou foudroiement]}
  imminent_suicide:
    read: [C02.13.*]
    write: [C02.13.00, Tentative de suicide avec risque imminent]
  road_accident:
    read_with_victim: [C01.01.*]
    write: [C01.01.00, Accident routier]
  # For the next four, every code says more than the ground does (which weapon, by accident or
  # not, fire or explosion), so they are sent in words.
  hanging: {read: [C02.08.07, C02.13.02], words: pendaison}
  weapon_wound: {read: [C02.08.04, C02.13.04], words: blessure par arme}
  fire_or_explosion:
    read_with_victim: [C04.*, C05.*]
    except: [C04.09.00]  # an alarm
    words: incendie ou explosion avec victime
  collective_intoxication:
    read: [C02.06.01]
    read_with_several: [M04.02, C02.07.04]
    words: intoxication collective
  mass_casualty: {read: [BEAUCOUP], words: nombreuses victimes}
  public_road: {words: voie publique}
  unprotected_public_place: {words: lieu public non protégé}
  operator_doubt: {words: doute de l'opérateur}

complaints:
  breathing: {read: [M03.12], write: [M03.12, Gêne respiratoire]}
  bleeding: {read: [M02.01, M03.03, M03.04, M03.18], words: saignement}
  burn: {read: [M02.05], words: brûlure}
  crush: {read: [R28], words: personne coincée}
  childbirth: {write: [C02.05.02, Obstétrique]}
  suicide_attempt: {words: tentative de suicide}
  malaise: {read: [M03.09, M03.10], words: malaise}
  fall: {read: [C02.11.*], write: [C02.11.00, Chute]}
  trauma:
    read: [M02.06, M02.07, M02.08, C01.*, C02.08.*, C02.09.*, C02.15.01, C02.15.02]
    write: [C02.08.00, Traumatisme ou accident]
  intoxication: {read: [M04.02, M04.04], write: [M04.00, Intoxication]}
  drunkenness: {read: [M04.03], write: [M04.03, Ivresse]}
  other: {words: autre}

# The first entry that matches gives the place.
places:
  home: {read: [L01.*], write: [L01.00.00, Domicile]}
  public_road:
    read: [L02.01.00, L02.02.00, L02.02.01, L02.02.02, L02.02.03, L02.02.05]
    write: [L02.01.00, Voie publique]
  public_place:
    read: [L04.01.00, L04.03.03, L04.05.00, L05.04.01, L05.04.02, L05.04.03, L06.07.*]
    write: [L04.01.00, Espace public]
  erp:
    read: [L04.*, L02.02.04, L02.06.02, L02.07.*]
    # A care home is a home too. A transfer between hospitals starts in L04.07.
    except: [L04.00.00, L04.07.*, L04.09.*, L04.10.00, L04.16.00]
    write: [L04.00.00, Lieu accueillant du public]
  workplace:
    read: [L03.*, L06.01.*, L06.02.*, L06.03.*, L06.05.*]
    write: [L03.00.00, Local d'activité professionnelle]
  ski_area: {write: [L05.02.04, Domaine skiable]}
  mountain: {write: [L05.02.00, Espace montagneux]}
  aircraft: {words: aéronef}
  other: {write: [L07.01.00, Autre lieu d'intervention]}

# A code that is present answers yes. One that is absent answers nothing.
findings:
  weapon_present: {read: [R04, R05], words: présence d'une arme}
  danger_to_others: {read: [R03, R33], words: danger pour autrui}
  speaks: {words: parle}
  breathes: {words: respire}
  obeys_commands: {words: obéit aux ordres simples}
  reacts_to_pain: {words: réagit à la douleur}
  breathless_speech: {words: essoufflé en parlant}
  choking: {words: s'étouffe}
  gasping: {words: respiration agonique}
  noisy_breathing: {words: respiration bruyante}
  sweating: {words: sueurs}
  drowsy: {words: somnolent}
  bleeding_described_severe: {words: saignement décrit comme grave}
  traumatic: {words: origine traumatique}
  bleeding_stops_with_pressure: {words: la compression arrête le saignement}
  can_free_self: {words: peut se dégager}
  burn_face_or_neck: {words: brûlure du visage ou du cou}
  burn_trunk: {words: brûlure du tronc}
  burn_several_limbs: {words: brûlure de plusieurs membres}
  baby_visible: {words: bébé visible}
  urge_to_push: {words: envie de pousser}
  contractions_painful_or_close: {words: contractions douloureuses ou rapprochées}
  heavy_bleeding_in_labour: {words: saignement abondant pendant le travail}
  violent_means: {words: moyen violent}
  isolated_with_lethal_means: {words: isolé avec un moyen létal}
  overdose_with_distress: {words: surdose avec détresse}
  protected_zone: {words: zone protégée}
  operator_doubt: {words: doute de l'opérateur}
  oriented: {words: orienté}
  intoxicated: {words: intoxiqué}
  severity_signs: {words: signes de gravité}
  minor_injury_only: {words: lésion bénigne isolée}
  intense_pain: {words: douleur intense}
  worsening: {words: aggravation}
  doubt: {words: doute}
