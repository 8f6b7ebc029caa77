title: TTCHM against uncoded 16QAM
scheme: ttchm
streams: each
max_bits: 4e8
quick: {max_bits: 1e7}
curves:
  - {label: TTCHM, snr: "0,1,2,2.4,2.8,3,3.2,3.4,3.62"}
  - label: uncoded
    snr: 0:10:60
    set: {code: none, mode: direct, ratio: 1, labels: mirrored}
