# Made by `./run generate` from the C sources; edit those.
id: coop_dstsk_uplink
label: DSTSK Uplink
category: '[Cooperative Relaying]/DSTSK'
flags:
- python
- cpp
parameters:
- id: users
  label: Users
  dtype: int
  default: '4'
  hide: none
- id: listen
  label: Frames heard
  dtype: enum
  default: every
  options:
  - every
  - even
  - odd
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
- id: psk
  label: Source PSK
  dtype: int
  default: '2'
  hide: part
- id: frame_bits
  label: Frame bits
  dtype: real
  default: '1000'
  hide: part
- id: interference
  label: Interference
  dtype: bool
  default: 'True'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: part
- id: array_gain
  label: Gain between arrays
  dtype: real
  default: '1.0'
  hide: ${ 'part' if str(interference).lower() in ['true'] else 'all' }
- id: relays
  label: Relays per array
  dtype: int
  default: '2'
  hide: part
- id: codes
  label: Codes
  dtype: enum
  default: random
  options:
  - random
  - gold
  - walsh
  hide: part
- id: chips
  label: Chips
  dtype: raw
  default: '''auto'''
  hide: part
- id: candidates
  label: Candidates
  dtype: real
  default: '4096'
  hide: ${ 'part' if str(codes).lower() in ['random'] else 'all' }
- id: code_seed
  label: Code seed
  dtype: int
  default: '1'
  hide: ${ 'part' if str(codes).lower() in ['random'] else 'all' }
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
- label: user
  domain: stream
  dtype: complex
  multiplicity: ${ users }
- label: array
  domain: stream
  dtype: complex
  multiplicity: ${ relays }
  hide: ${ not str(interference).lower() in ['true'] }
outputs:
- label: out
  domain: stream
  dtype: complex
  multiplicity: ${ users }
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
    ${ refresh(id, 'dstsk_uplink') if refresh else '' }
  make: |-
    coop.dstsk_uplink(
        users=${users},
        listen='${listen}',
        snr_db=${snr_db},
        gain=${gain},
        doppler=${doppler},
        psk=${psk},
        frame_bits=${frame_bits},
        interference=${interference},
        array_gain=${array_gain},
        relays=${relays},
        codes='${codes}',
        chips=${chips},
        candidates=${candidates},
        code_seed=${code_seed},
        seed=${seed},
        stream=${ repr(str(id)) if stream() == 'auto' else stream },
        log_name='${id}',
        length_tags=${length_tags},
    )<% from gnuradio.coop.companion import open_outputs %>${ ''.join('\ncoop.leave_open(self, self.%s, %d)' % (id, port) for port in open_outputs(id)) }
  callbacks:
  - set_snr_db(${snr_db})
  - set_gain(${gain})
  - set_doppler(${doppler})
  - set_array_gain(${array_gain})
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("dstsk_uplink", {
        {"users", ${cpp.value(users)}},
        {"listen", ${cpp.value(listen)}},
        {"snr_db", ${cpp.value(snr_db)}},
        {"gain", ${cpp.value(gain)}},
        {"doppler", ${cpp.value(doppler)}},
        {"psk", ${cpp.value(psk)}},
        {"frame_bits", ${cpp.value(frame_bits)}},
        {"interference", ${cpp.value(interference)}},
        {"array_gain", ${cpp.value(array_gain)}},
        {"relays", ${cpp.value(relays)}},
        {"codes", ${cpp.value(codes)}},
        {"chips", ${cpp.value(chips)}},
        {"candidates", ${cpp.value(candidates)}},
        {"code_seed", ${cpp.value(code_seed)}},
        {"seed", ${cpp.value(seed)}},
        {"stream", ${cpp.value(stream)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("snr_db", ${cpp.value(snr_db)})
  - <% from gnuradio.coop.companion import cpp %>set("gain", ${cpp.value(gain)})
  - <% from gnuradio.coop.companion import cpp %>set("doppler", ${cpp.value(doppler)})
  - <% from gnuradio.coop.companion import cpp %>set("array_gain", ${cpp.value(array_gain)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  The first hop to one relay: what its despreaders give for spread users in Jakes fading and noise, computed without chips. Users have the first codes of the family, and the arrays the next two. Each symbol meets the first slot of one of the other array's blocks.

  Inputs
    user: From each DSTSK Source.
    array: From each relay of the other array. To avoid a loop, give the first array a DSTSK Transmitter with other bits. With one array, turn interference off.

  Outputs
    out: Each user's despread symbols.

  Parameters
    Users: K. Each codeword of an array has as many bits. Allowed: a whole number in [1, 5].
    Frames heard: The first array hears the sources' even frames, which begin with the very first, and the second array the odd ones. Allowed: one of every, even, odd.
    SNR (dB): The noise power of each despread sample is 10^(-SNR/10). Allowed: a number in [-50, 200]. It can change while running.
    Path gain: The mean power of the wanted signal in each despread sample. Allowed: a number in [1e-12, 1000000000000]. It can change while running.
    Doppler: The largest Doppler shift, in cycles per DSTSK block or DPSK symbol. Allowed: a number in [0, 0.35]. It can change while running.
    Source PSK: 2 for DBPSK at the sources, or 4 for DQPSK. Allowed: a whole number in [2, 4].
    Frame bits: Coded bits per user and frame, an even number. Half as many are data. Allowed: a whole number in [2, 1000000].
    Interference: A relay hears the other users and the other array through its despreaders. Allowed: true or false.
    Gain between arrays: The mean power of the other array's signal before despreading. Allowed: a number in [0, 1000000000000]. It can change while running.
    Relays per array: Two relays send DSTSK. One sends DPSK with 2^users phases. Allowed: a whole number in [1, 2].
    Codes: The family of spreading codes. In step, walsh codes are orthogonal, and gold codes correlate by -1/chips. Allowed: one of random, gold, walsh.
    Chips: Chips per symbol: a power of 2 for walsh, and 31, 63, 127, 511, 1023 or 2047 for gold. auto is 256, or 127 for gold. Allowed: a whole number in [1, 4096], or auto.
    Candidates: Each random code is the one of this many draws that correlates least with the codes before it. 1 selects nothing. Allowed: a whole number in [1, 65536].
    Code seed: Draws the random codes. Both ends need the same. Allowed: a whole number in [0, 2^64).
    Seed: The same seed and stream repeat the same values. Allowed: a whole number in [0, 2^64).
    Stream: Blocks with one seed are independent when their streams differ. Allowed: a whole number in [0, 2147483647]. auto derives it from the block's ID.
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
