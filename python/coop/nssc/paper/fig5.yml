title: NSSC with estimation error 0.1
scheme: nssc
snr_label: 1/σ²
snr: 0:5:50
sweep:
  csi_error:
    on RD: [0, 0, 0.1]
    on SR: [0, 0.1, 0]
    on SD: [0.1, 0, 0]
    on all: [0.1, 0.1, 0.1]
min_errors: 20000
max_bits: 1e8
quick: {min_errors: 5000, max_bits: 1e7}
curves:
  - {label: near-ML, set: {decoder: near-ml}}
  - {label: LCSIC, set: {decoder: lcsic}}
