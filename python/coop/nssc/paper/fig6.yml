title: Estimation error 0.1 on all links
scheme: nssc
snr_label: 1/σ²
snr: 0:5:50
set: {csi_error: [0.1, 0.1, 0.1]}
min_errors: 100000
max_bits: 2e8
quick: {min_errors: 5000, max_bits: 1e7}
curves:
  - {label: conventional near-ML, set: {mapping: conventional, decoder: near-ml}}
  - {label: SPSC near-ML, set: {mapping: spsc, decoder: near-ml}}
  - {label: NSSC near-ML, set: {mapping: nssc, decoder: near-ml}}
  - {label: conventional CMRC, set: {mapping: conventional, decoder: cmrc}}
  - {label: SPSC LCSIC, set: {mapping: spsc, decoder: lcsic}}
  - {label: NSSC LCSIC, set: {mapping: nssc, decoder: lcsic}}
