title: The whole system with short frames
scheme: ttchm
set: {frame_bits: 902}
snr: 2:0.5:3.5
target_ber: 1e-2
min_errors: 5000
max_bits: 4e5
quick: {snr: "2.5,3.5", max_bits: 6e4}
curves:
  - {label: TTCM}
  - {label: LDPC, set: {code: ldpc}}
