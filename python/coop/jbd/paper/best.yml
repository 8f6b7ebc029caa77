title: "Two-way relaying, QPSK, 15 blocks: paper against best"
scheme: jbd
snr: 0:5:60
snr_label: SNR
target_ber: 1e-3
min_errors: 100000
max_bits: 1e8
theory: false
quick: {snr: "0:5:45", min_errors: 10000, max_bits: 5e6}
curves:
  - {label: paper, preset: paper}
  - {label: paper with a genie, set: {estimator: genie}}
  - {label: best, preset: best}
  - {label: best with the pilot waveform, preset: best, set: {waveform: pilot}}
