title: Three mappings with linear decoders
scheme: nssc
snr_label: 1/σ²
snr: 0:2:26
sweep:
  variance:
    equal gains: [1, 1, 1]
    strong SR: [1, 10, 1]
target_ber: 1e-3
min_errors: 50000
max_bits: 1e8
quick: {min_errors: 10000, max_bits: 2e7}
curves:
  - {label: conventional CMRC, set: {mapping: conventional, decoder: cmrc}}
  - {label: SPSC LCSIC, set: {mapping: spsc, decoder: lcsic, delta: 0.7}}
  - {label: NSSC LCSIC, set: {mapping: nssc, decoder: lcsic, delta: 0.2}}
