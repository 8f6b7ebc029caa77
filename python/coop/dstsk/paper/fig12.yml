title: DQPSK sources, two antennas, each user's rate
scheme: dstsk
snr_label: 1/N0
set: {psk: 4, antennas: 2}
snr: -5:0.5:-1
streams: each
target_ber: [1e-2, 1e-4]
min_ber: 5e-3
max_bits: 1.2e7
quick: {max_bits: 1e5}
curves:
  - {label: K = 1, set: {users: 1}}
  - {label: K = 2, set: {users: 2}}
  - {label: K = 3, set: {users: 3}}
  - label: K = 4
    snr: -3.5:0.25:-2.75,-2.4,-1.9
    min_errors: 5e4
    min_ber: 1e-4
    max_bits: 3e8
    quick: {max_bits: 6e5}
