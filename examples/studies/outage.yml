# Another metric on the y axis. cmrc has the outage of df, and incremental that of af: they differ
# in `gr_coop plot --y ber` and `--y throughput` of the same result.
title: Outage of each protocol at 1 bit per channel use
scheme: textbook
snr: 0:5:35
sweep:
  protocol: [direct, af, af-fixed, df, selective-df, cmrc, incremental, hybrid]
y: outage
min_errors: 0
max_bits: 4e7
quick: {max_bits: 1e5}
