title: "DSTSK relaying, four users: paper against best"
scheme: dstsk
snr_label: 1/N0
target_ber: 1e-2
min_ber: 6e-3
max_bits: 1.2e7
quick: {max_bits: 1.6e5}
curves:
  - {label: "paper, DBPSK, one antenna", snr: "-2:0.25:0"}
  - {label: "best, DBPSK, one antenna", preset: best, snr: "-3.75:0.25:-1"}
  - {label: "paper, DQPSK, two antennas", set: {psk: 4, antennas: 2}, snr: "-3.5:0.25:-1"}
  - label: best, DQPSK, two antennas
    preset: best
    set: {psk: 4, antennas: 2}
    snr: -4.5:0.25:-1
