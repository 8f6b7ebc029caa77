# The best of N relays has the diversity N + 1, in two time slots.
title: Amplify-and-forward through the best of 1 to 4 relays
scheme: textbook
snr: 0:2.5:25
min_ber: 1e-6
max_bits: 2e8
quick: {max_bits: 1e5}
curves:
  - {label: direct, set: {protocol: direct}}
  - set: {protocol: af, selection: best}
    label: best relay
    sweep: {relays: [1, 2, 3, 4]}
