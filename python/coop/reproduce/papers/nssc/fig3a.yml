title: NSSC with LCSIC
scheme: nssc
set: {mapping: nssc, decoder: lcsic}
sweep:
  delta: [0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1]
  variance:
    equal gains: [1, 1, 1]
    strong SR: [1, 10, 1]
x: delta
min_errors: 60000
max_bits: 2e8
quick: {min_errors: 10000, max_bits: 1e7}
curves:
  - {label: 10 dB, snr: 10}
  - {label: 15 dB, snr: 15}
  - {label: 20 dB, snr: 20}
