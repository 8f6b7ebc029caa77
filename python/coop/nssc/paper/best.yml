title: "Superposition relaying: paper against best"
scheme: nssc
snr_label: 1/σ²
snr: 0:5:45
sweep:
  csi_error:
    known gains: [0, 0, 0]
    error 0.1: [0.1, 0.1, 0.1]
target_ber: 1e-3
refine: 2
min_errors: 20000
max_bits: 3e8
min_ber: 2e-5
quick: {min_errors: 2000, max_bits: 1e7}
curves:
  - {label: paper (LCSIC), preset: paper}
  - {label: best (MAP), preset: best}
