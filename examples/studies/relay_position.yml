# The relay moves along the line from the source, at 0, to the destination, at 1.
title: Where to put the relay, with a path loss exponent of 3
scheme: textbook
snr: 12
set: {path_loss: 3}
sweep:
  distance: 0.1:0.1:0.9
x: distance
min_errors: 5000
quick: {max_bits: 1e5}
curves:
  - {label: direct, set: {protocol: direct}}
  - {label: AF, set: {protocol: af}}
  - {label: DF, set: {protocol: df}}
  - {label: selective DF, set: {protocol: selective-df}}
  - {label: DF with C-MRC, set: {protocol: cmrc}}
