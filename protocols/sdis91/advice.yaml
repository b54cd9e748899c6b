# The national advice goes with the national grounds, which a code alone does not state.

conditions:
  known_unconscious: {ground: [altered_consciousness, AAB0]}
  # AAC0 may be a circulatory distress, so it does not bring the advice to sit up.
  distress_before_arrest:
    all: [{ground: [respiratory_distress, AAC0]}, {not: {ground: cardiac_arrest}}]
  other_cause_than_gas:
    all:
      - any:
          - {place: public_road}
          - {ground: [hanging, drowning, electrical_injury, road_accident, weapon_wound]}
          - {ground: [ABB0, ABD0, ABK0, ABC0, AAS0, AAU0]}
      - {not: {ground: [fire_or_explosion, collective_intoxication, AAH0, AAI0]}}

advice:
  cut_the_current: {when: {ground: ABC0}}
  take_cover: {when: {any: [danger_to_others, {ground: [AAS0, AAU0]}]}}
  leave_weapons: {when: {any: [weapon_present, {ground: [weapon_wound, AAS0, AAU0, ABI5]}]}}
  toxic_gas: {when: {ground: [ABI5, AAH0]}, except_when: {ground: [hanging, ABB0]}}
  carbon_monoxide: {when: {ground: [collective_intoxication, AAB0, AAI0]}}
  protect_bystanders: {when: {ground: [ABA0, ABV0]}}
  unhang:
    when:
      any:
        - {ground: [ABB0, ABI5]}
        - {all: [{complaint: suicide_attempt}, unconscious_or_worse, {unless: {not: violent_means}}]}
  reach_from_the_bank: {when: {ground: [ABD0, ABK0]}}
  clear_face_and_chest: {when: {ground: [burial, AAR0, ABN0]}}
  do_not_move: {when: {ground: [AAM0, AAN0, AAP0]}}
  pressure: {when: {ground: AAZ0}}
  press_on_wound:
    when: {ground: [AAQ0, AAR0, AAS0, AAU0, AAW0]}
    except_when: {ground: [severe_bleeding, AAZ0]}
  cool_burn: {when: {ground: [ABA0, ABV0]}}
  dry_and_cover: {when: {ground: [ABD0, ABK0]}}
  let_birth_happen: {when: {ground: ABG0}}
  nothing_by_mouth: {when: {ground: ABG0}}
