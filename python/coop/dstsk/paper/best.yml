title: "DSTSK relaying, four users: DBPSK with one antenna, DQPSK with two"
scheme: dstsk
snr_label: 1/N0
target_ber: 1e-2
min_ber: 6e-3
max_bits: 1.2e7
quick: {max_bits: 1.6e5}
curves:
  - {label: "paper, DBPSK", snr: "-2:0.25:0"}
  - {label: "best, DBPSK", preset: best, snr: "-5.5:0.25:-3"}
  - {label: "paper, DQPSK", set: {psk: 4, antennas: 2}, snr: "-3.5:0.25:-1"}
  - label: best, DQPSK
    preset: best
    set: {psk: 4, antennas: 2}
    snr: -6.25:0.25:-3
