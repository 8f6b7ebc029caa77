title: JBD-DSTC, Alamouti, QPSK
scheme: jbd
snr: 0:5:30
snr_label: SNR
set: {code: alamouti}
target_ber: 1e-3
min_errors: 300000
max_bits: 2e8
quick: {snr: "0:5:25", min_errors: 50000, max_bits: 2e7}
# Known channels make the frame's length irrelevant, and short frames see more of them.
curves:
  - {label: 150 groups, set: {blocks: 300}, min_errors: 2000000, max_bits: 5e8, quick: {min_errors: 200000, max_bits: 6e7}}
  - {label: genie, set: {estimator: genie, blocks: 20}}
  - {label: coherent, set: {detector: coherent, blocks: 20}}
