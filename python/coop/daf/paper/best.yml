title: "Differential amplify-and-forward: paper against best"
scheme: daf
snr: 0:5:45
sweep:
  doppler:
    scenario II: [0.02, 0.02, 0.001]
    scenario III: [0.05, 0.01, 0.04]
target_ber: [1e-3, 1e-4]
min_errors: 5000
max_bits: 3e8
theory: false
quick: {snr: "0:5:40", min_errors: 1000, max_bits: 1e7}
curves:
  - {label: paper (DML), preset: paper}
  - {label: best (MSDD), preset: best}
