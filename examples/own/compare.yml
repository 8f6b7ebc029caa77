title: Decision feedback in slow fading
snr: 0:5:25
snr_label: P/N0
min_errors: 0
max_bits: 1e7
target_ber: 1e-3
quick: {snr: 10, max_bits: 2e5}
curves:
  - {label: Mine, scheme: feedback.py, set: &slow {doppler: [0.002, 0.002, 0.002], frame_bits: 200}}
  - {label: DML, scheme: daf, set: *slow}
  - {label: Coherent AF, scheme: textbook, set: {protocol: af, phi: 0.64}}
  - {label: Direct, scheme: textbook, set: {protocol: direct}}
