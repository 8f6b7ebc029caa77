title: Three mappings with near-ML
scheme: nssc
snr_label: 1/σ²
snr: 0:2:24
set: {decoder: near-ml}
sweep:
  variance:
    equal gains: [1, 1, 1]
    strong SR: [1, 10, 1]
target_ber: 1e-3
refine: 1
min_errors: 200000
max_bits: 2e8
quick: {min_errors: 30000, max_bits: 3e7}
curves:
  - {label: conventional, set: {mapping: conventional}}
  - {label: SPSC, set: {mapping: spsc}}
  - {label: NSSC, set: {mapping: nssc}}
