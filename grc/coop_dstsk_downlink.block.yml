# Made by `./run generate` from the C sources; edit those.
id: coop_dstsk_downlink
label: DSTSK Downlink
category: '[Cooperative Relaying]/DSTSK'
flags:
- python
- cpp
parameters:
- id: arrays
  label: Arrays
  dtype: int
  default: '1'
  hide: none
- id: antennas
  label: Antennas
  dtype: int
  default: '1'
  hide: none
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '10.0'
  hide: none
- id: gain
  label: Path gain
  dtype: real
  default: '1.0'
  hide: none
- id: doppler
  label: Doppler
  dtype: real
  default: '0.01'
  hide: none
- id: relays
  label: Relays per array
  dtype: int
  default: '2'
  hide: part
- id: frame_bits
  label: Frame bits
  dtype: real
  default: '1000'
  hide: part
- id: seed
  label: Seed
  dtype: int
  default: '1'
  hide: part
- id: stream
  label: Stream
  dtype: raw
  default: '''auto'''
  hide: part
- id: length_tags
  label: Length tags
  category: Advanced
  dtype: string
  default: '''auto'''
  hide: part
inputs:
- label: first
  domain: stream
  dtype: complex
  multiplicity: ${ relays }
- label: second
  domain: stream
  dtype: complex
  multiplicity: ${ relays }
  hide: ${ not str(arrays).lower() in ['2'] }
outputs:
- label: antenna
  domain: stream
  dtype: complex
  multiplicity: ${ antennas }
  optional: true
templates:
  imports: |-
    <%
    try:
        from gnuradio.coop.companion import refresh
    except ImportError:
        refresh = None
    %>\
    from gnuradio import coop
    ${ refresh(id, 'dstsk_downlink') if refresh else '' }
  make: |-
    coop.dstsk_downlink(
        arrays=${arrays},
        antennas=${antennas},
        snr_db=${snr_db},
        gain=${gain},
        doppler=${doppler},
        relays=${relays},
        frame_bits=${frame_bits},
        seed=${seed},
        stream=${ repr(str(id)) if stream() == 'auto' else stream },
        log_name='${id}',
        length_tags=${length_tags},
    )<% from gnuradio.coop.companion import open_outputs %>${ ''.join('\ncoop.leave_open(self, self.%s, %d)' % (id, port) for port in open_outputs(id)) }
  callbacks:
  - set_snr_db(${snr_db})
  - set_gain(${gain})
  - set_doppler(${doppler})
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("dstsk_downlink", {
        {"arrays", ${cpp.value(arrays)}},
        {"antennas", ${cpp.value(antennas)}},
        {"snr_db", ${cpp.value(snr_db)}},
        {"gain", ${cpp.value(gain)}},
        {"doppler", ${cpp.value(doppler)}},
        {"relays", ${cpp.value(relays)}},
        {"frame_bits", ${cpp.value(frame_bits)}},
        {"seed", ${cpp.value(seed)}},
        {"stream", ${cpp.value(stream)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("snr_db", ${cpp.value(snr_db)})
  - <% from gnuradio.coop.companion import cpp %>set("gain", ${cpp.value(gain)})
  - <% from gnuradio.coop.companion import cpp %>set("doppler", ${cpp.value(doppler)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  The second hop after despreading: Jakes fading from each relay to each antenna, held for one block, and noise. With two arrays, their frames come out in turn.

  Inputs
    first: From each relay of the first array.
    second: From each relay of the second array.

  Outputs
    antenna: Each antenna's despread slots.

  Parameters
    Arrays: Two arrays take turns, frame by frame. Allowed: a whole number in [1, 2].
    Antennas: Receive antennas at the destination. Allowed: a whole number in [1, 2].
    SNR (dB): The noise power of each despread sample is 10^(-SNR/10). Allowed: a number in [-50, 200]. It can change while running.
    Path gain: The mean power of the wanted signal in each despread sample. Allowed: a number in [1e-12, 1000000000000]. It can change while running.
    Doppler: The largest Doppler shift, in cycles per DSTSK block or DPSK symbol. Allowed: a number in [0, 0.35]. It can change while running.
    Relays per array: Two relays send DSTSK. One sends DPSK with 2^users phases. Allowed: a whole number in [1, 2].
    Frame bits: Coded bits per user and frame, an even number. Half as many are data. Allowed: a whole number in [2, 1000000].
    Seed: The same seed and stream repeat the same values. Allowed: a whole number in [0, 2^64).
    Stream: Blocks with one seed are independent when their streams differ. Allowed: a whole number in [0, 2147483647]. auto derives it from the block's ID.
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
