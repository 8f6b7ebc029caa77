# Made by `./run generate` from the C sources; edit those.
id: coop_multipath_channel
label: Multipath Channel (Rayleigh)
category: '[Cooperative Relaying]/Channels'
flags:
- python
- cpp
parameters:
- id: profile
  label: Tap profile
  dtype: real_vector
  default: '[1.0, 0.8, 0.6]'
  hide: none
- id: delay
  label: Delay
  dtype: real
  default: '0'
  hide: none
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '20.0'
  hide: none
- id: noise
  label: Add noise
  dtype: bool
  default: 'True'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: none
- id: path
  label: Path
  dtype: raw
  default: '''auto'''
  hide: none
- id: frame_length
  label: Frame length
  dtype: real
  default: '1200'
  hide: part
- id: gain
  label: Path gain
  dtype: real
  default: '1.0'
  hide: part
- id: fading
  label: Fading
  dtype: bool
  default: 'True'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: part
- id: chain_phase
  label: RF-chain phase (deg)
  dtype: real
  default: '0.0'
  hide: part
- id: carrier_offset
  label: Carrier offset
  dtype: real
  default: '0.0'
  hide: part
- id: prefix
  label: Cyclic prefix
  dtype: raw
  default: '''auto'''
  hide: part
- id: csi
  label: Taps output
  dtype: bool
  default: 'False'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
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
- label: in
  domain: stream
  dtype: complex
outputs:
- label: out
  domain: stream
  dtype: complex
  optional: ${ str(csi).lower() in ['true'] }
- label: taps
  domain: stream
  dtype: complex
  hide: ${ not str(csi).lower() in ['true'] }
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
    ${ refresh(id, 'multipath_channel') if refresh else '' }
  make: |-
    coop.multipath_channel(
        profile=${profile},
        delay=${delay},
        snr_db=${snr_db},
        noise=${noise},
        path=${path},
        frame_length=${frame_length},
        gain=${gain},
        fading=${fading},
        chain_phase=${chain_phase},
        carrier_offset=${carrier_offset},
        prefix=${prefix},
        csi=${csi},
        seed=${seed},
        stream=${ repr(str(id)) if stream() == 'auto' else stream },
        log_name='${id}',
        length_tags=${length_tags},
    )<% from gnuradio.coop.companion import open_outputs %>${ ''.join('\ncoop.leave_open(self, self.%s, %d)' % (id, port) for port in open_outputs(id)) }
  callbacks:
  - set_snr_db(${snr_db})
  - set_gain(${gain})
  - set_chain_phase(${chain_phase})
  - set_carrier_offset(${carrier_offset})
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("multipath_channel", {
        {"profile", ${cpp.value(profile)}},
        {"delay", ${cpp.value(delay)}},
        {"snr_db", ${cpp.value(snr_db)}},
        {"noise", ${cpp.value(noise)}},
        {"path", ${cpp.value(path)}},
        {"frame_length", ${cpp.value(frame_length)}},
        {"gain", ${cpp.value(gain)}},
        {"fading", ${cpp.value(fading)}},
        {"chain_phase", ${cpp.value(chain_phase)}},
        {"carrier_offset", ${cpp.value(carrier_offset)}},
        {"prefix", ${cpp.value(prefix)}},
        {"csi", ${cpp.value(csi)}},
        {"seed", ${cpp.value(seed)}},
        {"stream", ${cpp.value(stream)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("snr_db", ${cpp.value(snr_db)})
  - <% from gnuradio.coop.companion import cpp %>set("gain", ${cpp.value(gain)})
  - <% from gnuradio.coop.companion import cpp %>set("chain_phase", ${cpp.value(chain_phase)})
  - <% from gnuradio.coop.companion import cpp %>set("carrier_offset", ${cpp.value(carrier_offset)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  A delay, a linear convolution with taps that hold for a frame, and noise. Give the two directions of a link the same path to make it reciprocal.

  Inputs
    in: The transmitted samples.

  Outputs
    out: The received samples.
    taps: Each frame's taps, with the path gain and the RF-chain phase.

  Parameters
    Tap profile: Relative RMS amplitudes of taps one sample apart. Their powers are scaled to add up to the path gain. Allowed: 1 to 32 numbers in [0, 1000000].
    Delay: Samples before the first tap. Allowed: a whole number in [0, 4096].
    SNR (dB): Sets the noise power to 10^(-SNR/10), whatever the signal and the path gain. Allowed: a number in [-50, 200]. It can change while running.
    Add noise: Turn this off on all but one of the paths that meet at one receiver. Allowed: true or false.
    Path: Channels with one seed and path draw the same taps, which makes a link reciprocal. auto is the stream. Allowed: a whole number in [0, 2147483647], or auto.
    Frame length: Samples that share one set of taps. For JBD it must be blocks x (subcarriers + prefix). Allowed: a whole number in [1, 16777216].
    Path gain: The mean power gain, as a ratio. Allowed: a number in [0, 1000000000000]. It can change while running.
    Fading: Draws Rayleigh taps for each frame. Otherwise the taps are the profile itself. Allowed: true or false.
    RF-chain phase (deg): Turns each frame by a random angle up to this, either way. It is not reciprocal. Allowed: a number in [0, 180]. It can change while running.
    Carrier offset: In cycles per sample. Allowed: a number in [-0.5, 0.5]. It can change while running.
    Cyclic prefix: Refuses a delay and taps that reach past this many samples. auto takes any. Allowed: a whole number in [0, 1000000], or auto.
    Taps output: Adds an output with each frame's taps. Allowed: true or false.
    Seed: The same seed and stream repeat the same values. Allowed: a whole number in [0, 2^64).
    Stream: Blocks with one seed are independent when their streams differ. Allowed: a whole number in [0, 2147483647]. auto derives it from the block's ID.
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
