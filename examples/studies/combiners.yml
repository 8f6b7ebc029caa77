# gr_coop study combiners.yml
title: Combiners in fast fading
scheme: daf
snr: 0:5:40
set: {doppler: [0.05, 0.01, 0.04]}
max_bits: 1e7
target_ber: 1e-3
quick: {max_bits: 1e5}
curves:
  - {label: CDD, set: {combiner: cdd}}
  - {label: DML, set: {combiner: dml}}
  - {label: MSDD, preset: best}
