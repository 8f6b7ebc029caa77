# The SNR that a target error rate needs, along a parameter.
title: What a longer window saves
scheme: daf
preset: best
set: {doppler: [0.05, 0.01, 0.04]}
sweep:
  window: 3:10
snr: 10:5:40
target_ber: [1e-3, 2e-4]
min_ber: 2e-4
refine: 2
y: snr
min_errors: 3000
quick: {max_bits: 1e5}
