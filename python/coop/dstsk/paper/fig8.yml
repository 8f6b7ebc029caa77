title: Windows and baselines, DBPSK sources, one antenna
scheme: dstsk
snr_label: 1/N0
target_ber: 1e-2
min_ber: 1e-3
max_bits: 6e6
quick: {max_bits: 1.6e5}
curves:
  - {label: "K = 2, window 4", set: {users: 2}, snr: "-4.5:0.5:-1"}
  - {label: "K = 3, window 4", set: {users: 3}, snr: "-4:0.5:-1"}
  - {label: "K = 4, window 4", snr: "-2:0.25:1"}
  - {label: "K = 2, window 2", set: {users: 2, window: 2}, snr: "-4:0.5:0"}
  - {label: "K = 3, window 2", set: {users: 3, window: 2}, snr: "-3.5:0.5:0"}
  - {label: "K = 4, window 2", set: {window: 2}, snr: "-1.5:0.25:1"}
  - {label: "K = 2, direct", set: {users: 2, hop: direct}, snr: "2.5:0.5:6"}
  - {label: "K = 3, direct", set: {users: 3, hop: direct}, snr: "5:0.5:8"}
  - {label: "K = 4, direct", set: {hop: direct}, snr: "7:0.5:10"}
  - {label: "K = 4, one DPSK relay", set: {relays: 1}, snr: "4:0.5:9"}
