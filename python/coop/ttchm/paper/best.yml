title: "TTCHM: paper against best"
scheme: ttchm
streams: each
max_bits: 1e8
quick: {max_bits: 6e6}
curves:
  - {label: paper, preset: paper, snr: "1.4:0.2:3.8"}
  - {label: best, preset: best, snr: "1.4:0.1:2.2"}
