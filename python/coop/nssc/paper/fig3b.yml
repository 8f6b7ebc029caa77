title: SPSC with LCSIC
scheme: nssc
snr: [10, 15, 20]
set: {mapping: spsc, decoder: lcsic}
sweep:
  delta: [0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1]
x: delta
min_errors: 60000
max_bits: 2e8
quick: {min_errors: 10000, max_bits: 1e7}
curves:
  - {label: equal gains}
  - {label: strong SR, set: {variance: [1, 10, 1]}}
