fr-national:
  - name: nothing known
    call: {}
    verdict: undetermined
    ask: [speaks, breathes, obeys_commands, reacts_to_pain, place]
  - name: no place
    call: {findings: {speaks: yes}}
    verdict: undetermined
    ask: [place]
  - name: speaking settles the vital questions
    call: {place: home, findings: {speaks: yes}}
    verdict: regulate
    ask: []
    requests_departure: no
  - name: breathing and obeying settle them too
    call: {place: home, findings: {breathes: yes, obeys_commands: yes}}
    verdict: regulate
  - name: silent, obeying, breathing unknown
    call: {place: home, findings: {speaks: no, obeys_commands: yes}}
    verdict: undetermined
    ask: [breathes]
  - name: open vital questions stand in ask under a reflex verdict
    call: {place: public_road}
    verdict: reflex
    ask: [speaks, breathes, obeys_commands, reacts_to_pain]
    requests_departure: yes
  - name: a ground needs no place
    call: {grounds: [drowning], findings: {speaks: yes}}
    verdict: reflex
    resources: [VSAV]
  - name: not breathing is a ground even if the person is said to speak
    call: {place: home, findings: {speaks: yes, breathes: no}}
    grounds: [respiratory_distress]
  - name: findings fire whatever the complaint
    call: {place: home, complaints: [malaise], findings: {speaks: yes, burn_trunk: yes}}
    grounds: [severe_burn]
  - name: sweating counts with a breathing complaint only
    call: {place: home, complaints: [malaise], findings: {speaks: yes, sweating: yes}}
    verdict: regulate
  - name: the breathing tree does not ask a speaking person whether they breathe
    call: {place: home, complaints: [breathing], findings: {speaks: yes, choking: no}}
    verdict: undetermined
    ask: [breathless_speech, noisy_breathing, sweating, drowsy]
  - name: nobody asks whether the bleeding is severe
    call: {place: home, complaints: [bleeding], findings: {speaks: yes}}
    ask: [bleeding_stops_with_pressure]
  - name: severe bleeding of unknown cause stays open
    call:
      place: home
      complaints: [bleeding]
      findings: {speaks: yes, bleeding_described_severe: yes, bleeding_stops_with_pressure: yes}
    verdict: undetermined
    ask: [traumatic]
  - name: a stated ground closes its tree
    call: {place: home, complaints: [burn], grounds: [severe_burn], findings: {speaks: yes}}
    ask: []
  - name: drunk and something else in the street
    call: {place: public_road, complaints: [drunkenness, fall], findings: {speaks: yes}}
    grounds: [public_road]
  - name: drunk and silent in the street
    call: {place: public_road, complaints: [drunkenness], findings: {speaks: no}}
    grounds: [public_road]
  - name: drunk in the street, vital questions open
    call: {place: public_road, complaints: [drunkenness]}
    verdict: undetermined
  - name: drunk in a bar
    call: {place: erp, complaints: [drunkenness], findings: {speaks: yes}}
    verdict: regulate
  - name: a public place is unprotected unless it is said to be
    call: {place: public_place, findings: {speaks: yes}}
    grounds: [unprotected_public_place]
  - name: a protected zone does not cover the public road
    call: {place: public_road, findings: {speaks: yes, protected_zone: yes}}
    grounds: [public_road]
  - name: danger to others notifies the police and changes no verdict
    call: {place: home, findings: {speaks: yes, danger_to_others: yes}}
    verdict: regulate
    notify: [police]
  - name: unknown names are listed and lose nothing
    call:
      place: moon
      complaints: [hiccups]
      grounds: [meteor]
      code: Z9
      shoe_size: 42
      findings: {speaks: no, breathes: no, purple: yes}
    verdict: reflex
    ignored: [moon, hiccups, meteor, Z9, shoe_size, purple]
  - name: an update merges findings key by key
    call: {place: home, findings: {speaks: no}}
    events: [{at: 10, type: call.updated, findings: {breathes: no}}]
    grounds: [cardiac_arrest, respiratory_distress]
  - name: an update replaces a list whole
    call: {place: home, grounds: [drowning], findings: {speaks: yes}}
    events: [{at: 10, type: call.updated, grounds: []}]
    verdict: regulate
  - name: null takes an answer back
    call: {place: home, findings: {speaks: yes}}
    events: [{at: 10, type: call.updated, findings: {speaks: null}}]
    verdict: undetermined
  - name: at one instant the later source wins
    call: {place: home, findings: {speaks: yes}}
    events:
      - {at: 10, type: call.updated, source: cta, place: public_road}
      - {at: 10, type: call.updated, source: crra, place: workplace}
    grounds: [public_road]
  - name: at one instant and source the later id wins
    call: {place: home, findings: {speaks: yes}}
    events:
      - {at: 10, type: call.updated, id: b, place: public_road}
      - {at: 10, type: call.updated, id: a, place: workplace}
    grounds: [public_road]
