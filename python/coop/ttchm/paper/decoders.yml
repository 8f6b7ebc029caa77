title: TTCM on 4QAM
scheme: ttchm
set: {hop: 4qam}
snr: 2.4:0.1:4.4
target_ber: 1e-3
min_ber: 1e-5
max_bits: 3e7
quick: {min_ber: 3e-4, max_bits: 3e6}
curves:
  - {label: paper}
  - {label: approx-log-map, set: {algorithm: approx-log-map}}
  - {label: max-log, set: {algorithm: max-log}}
  - {label: 8 iterations, set: {iterations: 8}}
  - {label: 48000 bits, set: {frame_bits: 48000}}
