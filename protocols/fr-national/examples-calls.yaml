# Model-labelled from the text. `gateway protocol check fr-national` runs them.

examples:
  - name: nothing is known yet
    call: {}
    verdict: undetermined
    ask: [speaks, breathes, obeys_commands, reacts_to_pain, place]
  - name: she speaks, but the place is missing
    call: {findings: {speaks: yes}}
    verdict: undetermined
    ask: [place]
  - name: a malaise at home is regulated first
    call: {place: home, complaints: [malaise], findings: {speaks: yes}}
    verdict: regulate
    ask: []
    requests_departure: no

  - name: neither speaks nor breathes
    call: {place: home, findings: {speaks: no, breathes: no}}
    verdict: reflex
    grounds: [cardiac_arrest, respiratory_distress]
    resources: [VSAV]
    requests_departure: yes
    says: [massage cardiaque, défibrillateur, collègue]
    never_says: [PLS, assise, dans le dos]
  - name: silent and breathing, with two vital questions left
    call: {place: home, findings: {speaks: no, breathes: yes}}
    verdict: undetermined
    ask: [obeys_commands, reacts_to_pain]
  - name: breathes but reacts to nothing
    call: {place: home, findings: {speaks: no, breathes: yes, obeys_commands: no, reacts_to_pain: no}}
    verdict: reflex
    grounds: [altered_consciousness]
    says: [PLS, monoxyde]
    ask: [noisy_breathing]
  - name: unconscious, with noisy breathing
    call:
      place: home
      findings: {speaks: no, breathes: yes, obeys_commands: no, reacts_to_pain: no, noisy_breathing: yes}
    ask: [gasping]
  - name: gasping is an arrest
    call: {findings: {speaks: no, breathes: yes, obeys_commands: no, reacts_to_pain: no, gasping: yes}}
    grounds: [cardiac_arrest, altered_consciousness, respiratory_distress]
    says: [massage cardiaque, défibrillateur]
    never_says: [PLS]
  - name: an infant in arrest
    call: {age: 0.5, findings: {speaks: no, breathes: no}}
    says: [nourrisson, massage cardiaque]
  - name: an infant who chokes
    call: {age: 0.5, findings: {choking: yes}}
    says: [dans le dos, comprimez le thorax]
    never_says: [abdomen]
  - name: unconscious after choking
    call: {findings: {choking: yes, speaks: no, obeys_commands: no, reacts_to_pain: no}}
    says: [Si elle ne respire pas normalement, PLS]
    never_says: [dans le dos]
  - name: silent, but reacts to a pinch
    call: {place: home, findings: {speaks: no, breathes: yes, obeys_commands: no, reacts_to_pain: yes}}
    verdict: regulate

  - name: a breathing complaint opens its tree
    call: {place: home, complaints: [breathing], findings: {speaks: yes}}
    verdict: undetermined
    ask: [breathless_speech, choking, noisy_breathing, sweating, drowsy]
  - name: too breathless to speak
    call: {place: home, complaints: [breathing], findings: {speaks: yes, breathless_speech: yes}}
    grounds: [respiratory_distress]
    says: [assise, perd connaissance]
  - name: choking, whatever the complaint
    call: {place: home, complaints: [malaise], findings: {choking: yes}}
    grounds: [respiratory_distress]
    says: [cinq fois]
  - name: a complete obstruction reads as an arrest, and still gets back blows
    call: {findings: {choking: yes, speaks: no, breathes: no, obeys_commands: yes}}
    grounds: [cardiac_arrest, respiratory_distress]
    says: [cinq fois]
  - name: noisy breathing
    call: {place: home, findings: {speaks: yes, noisy_breathing: yes}}
    grounds: [respiratory_distress]
  - name: short of breath and sweating
    call: {place: home, complaints: [breathing], findings: {speaks: yes, sweating: yes}}
    grounds: [respiratory_distress]
  - name: short of breath and drowsy
    call: {place: home, complaints: [breathing], findings: {speaks: yes, drowsy: yes}}
    grounds: [respiratory_distress]
  - name: sweating and drowsy with no breathing complaint
    call: {place: home, complaints: [malaise], findings: {speaks: yes, sweating: yes, drowsy: yes}}
    verdict: regulate

  - name: a wound that the caller calls severe
    call: {place: home, findings: {speaks: yes, bleeding_described_severe: yes, traumatic: yes}}
    grounds: [severe_bleeding]
    says: [garrot]
  - name: pressure does not stop the bleeding
    call: {place: home, findings: {speaks: yes, bleeding_stops_with_pressure: no}}
    grounds: [severe_bleeding]
  - name: pressure stops it, and the caller never called it severe
    call:
      place: home
      complaints: [bleeding]
      findings: {speaks: yes, bleeding_stops_with_pressure: yes}
    verdict: regulate

  - name: trapped under a load
    call: {place: workplace, complaints: [crush], findings: {speaks: yes, can_free_self: no}}
    grounds: [crush]
    says: [libérez son nez, moyens spécialisés]
  - name: able to get free
    call: {place: workplace, complaints: [crush], findings: {speaks: yes, can_free_self: yes}}
    verdict: regulate

  - name: burn to the face
    call: {place: home, complaints: [burn], findings: {speaks: yes, burn_face_or_neck: yes}}
    grounds: [severe_burn]
    says: [10 minutes, éloignez]
  - name: burn to the trunk
    call: {place: home, complaints: [burn], findings: {speaks: yes, burn_trunk: yes}}
    grounds: [severe_burn]
  - name: burn to two limbs
    call: {place: home, complaints: [burn], findings: {speaks: yes, burn_several_limbs: yes}}
    grounds: [severe_burn]
  - name: burn to one hand
    call:
      place: home
      complaints: [burn]
      findings: {speaks: yes, burn_face_or_neck: no, burn_trunk: no, burn_several_limbs: no}
    verdict: regulate

  - name: the baby can be seen
    call: {place: home, complaints: [childbirth], findings: {baby_visible: yes}}
    grounds: [imminent_childbirth]
    says: [rien boire, cordon]
  - name: she needs to push
    call: {place: home, complaints: [childbirth], findings: {urge_to_push: yes}}
    grounds: [imminent_childbirth]
  - name: close contractions
    call: {place: home, complaints: [childbirth], findings: {contractions_painful_or_close: yes}}
    grounds: [imminent_childbirth]
  - name: heavy bleeding in labour
    call: {place: home, complaints: [childbirth], findings: {heavy_bleeding_in_labour: yes}}
    grounds: [imminent_childbirth]

  - name: a violent suicide attempt, with a weapon
    call: {place: home, findings: {violent_means: yes, weapon_present: yes}}
    grounds: [imminent_suicide]
    notify: [police]
    says: [pendue, une arme, aérez]
  - name: locked in with a means of dying, and a danger to others
    call: {place: home, findings: {isolated_with_lethal_means: yes, danger_to_others: yes}}
    grounds: [imminent_suicide]
    notify: [police]
  - name: an overdose with distress
    call: {place: home, complaints: [suicide_attempt], findings: {overdose_with_distress: yes}}
    grounds: [imminent_suicide]
    notify: []
  - name: an overdose with no distress is regulated first
    call:
      place: home
      complaints: [suicide_attempt, intoxication]
      findings:
        {speaks: yes, violent_means: no, isolated_with_lethal_means: no, overdose_with_distress: no}
    verdict: regulate

  - {name: severed finger, call: {grounds: [severed_limb]}, grounds: [severed_limb]}
  - {name: buried in a trench, call: {grounds: [burial]}, grounds: [burial]}
  - {name: drowning, call: {grounds: [drowning]}, grounds: [drowning]}
  - {name: hanging, call: {grounds: [hanging]}, grounds: [hanging], says: [décrochez]}
  - {name: electric shock, call: {grounds: [electrical_injury]}, grounds: [electrical_injury]}
  - {name: cannot get up, call: {grounds: [on_ground_after_fall]}, grounds: [on_ground_after_fall]}
  - {name: stab wound, call: {grounds: [weapon_wound]}, grounds: [weapon_wound]}
  - {name: car crash, call: {grounds: [road_accident]}, grounds: [road_accident]}
  - {name: hurt in a fire, call: {grounds: [fire_or_explosion]}, grounds: [fire_or_explosion]}
  - name: several people poisoned
    call: {grounds: [collective_intoxication]}
    grounds: [collective_intoxication]
  - {name: many victims, call: {grounds: [mass_casualty]}, grounds: [mass_casualty]}
  - {name: five victims, call: {place: home, victims: 5}, grounds: [mass_casualty]}
  - {name: four victims, call: {place: home, victims: 4, findings: {speaks: yes}}, verdict: regulate}

  - name: a fall in the street
    call: {place: public_road, complaints: [fall], findings: {speaks: yes}}
    grounds: [public_road]
    says: [Ne vous mettez pas en danger]
  - name: only drunk, in the street
    call: {place: public_road, complaints: [drunkenness], findings: {speaks: yes}}
    verdict: regulate
  - name: drunk and silent, in the street
    call: {place: public_road, complaints: [drunkenness], findings: {speaks: no}}
    grounds: [public_road]
  - name: a malaise in a shop
    call: {place: erp, complaints: [malaise], findings: {speaks: yes}}
    grounds: [unprotected_public_place]
  - name: a malaise in the shop's infirmary
    call: {place: erp, complaints: [malaise], findings: {speaks: yes, protected_zone: yes}}
    verdict: regulate
  - name: the operator has a doubt
    call: {place: home, findings: {speaks: yes, operator_doubt: yes}}
    grounds: [operator_doubt]
  - name: a name that the pack does not know loses nothing
    call: {place: public_road, findings: {speaks: yes, hiccups: yes}}
    verdict: reflex
    ignored: [hiccups]
