title: JBD, BPSK, relays that normalise each subcarrier
scheme: jbd
snr: 5:5:30
snr_label: 1/σ²
set: {blocks: 200, psk: 2, gain: subcarrier, snr_axis: hop}
sweep:
  relays: [1, 2, 4, 8]
min_errors: 100000
max_bits: 4e7
quick: {min_errors: 10000, max_bits: 3e6}
