title: One relay, strong direct link
scheme: daf
snr: 0:5:40
set: {variance: [10, 1, 1], phi: 0.65}
sweep:
  doppler:
    I: [0.001, 0.001, 0.001]
    II: [0.02, 0.02, 0.001]
    III: [0.05, 0.01, 0.04]
min_errors: 10000
max_bits: 1e8
min_ber: 3e-6
quick: {min_errors: 1000, max_bits: 4e6}
curves:
  - {label: DML, set: {combiner: dml}}
  - {label: CDD, set: {combiner: cdd}}
  - {label: SC, set: {combiner: sc}}
