title: Error floors in scenario III
scheme: daf
snr: 80
set: {doppler: [0.05, 0.01, 0.04]}
sweep:
  combiner: [dml, cdd, sc]
min_errors: 50000
quick: {min_errors: 4000}
curves:
  - {label: equal gains, set: {variance: [1, 1, 1], phi: 0.64}}
  - {label: strong direct link, set: {variance: [10, 1, 1], phi: 0.65}}
  - {label: strong source-relay link, set: {variance: [1, 10, 1], phi: 0.57}}
