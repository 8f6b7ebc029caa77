# The error rate along a parameter, with one line for each SNR.
title: The source's share of the power
scheme: daf
snr: [15, 20, 25]
sweep:
  phi: 0.1:0.1:0.9
x: phi
min_errors: 10000
quick: {max_bits: 1e5}
