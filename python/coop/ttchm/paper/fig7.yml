title: Each layer of the hierarchical 16QAM
scheme: ttchm
target_ber: [1e-3, 1e-4, 1e-6]
min_ber: 7e-7
min_errors: 400
max_bits: 2e8
quick: {min_ber: 7e-5, max_bits: 4e6}
curves:
  - {label: L1, set: {hop: l1}, snr: "3:0.2:14", sweep: {ratio: [0.75, 1, 1.5, 2, 3, 4]}}
  - {label: L2, set: {hop: l2}, snr: "11:0.2:22", sweep: {ratio: [0.75, 1, 1.5, 2, 3, 4]}}
  - {label: 4QAM, set: {hop: 4qam}, snr: "2:0.2:7"}
