# Made by `./run generate` from the C sources; edit those.
id: coop_channel
label: Flat Channel
category: '[Cooperative Relaying]/Channels'
flags:
- python
- cpp
parameters:
- id: fading
  label: Fading
  dtype: enum
  default: jakes
  options:
  - jakes
  - ar1
  - block
  - rayleigh
  - none
  - nakagami
  hide: none
- id: doppler
  label: Doppler
  dtype: real
  default: '0.01'
  hide: ${ 'none' if str(fading).lower() in ['jakes', 'ar1'] else 'all' }
- id: block_length
  label: Block length
  dtype: real
  default: '100'
  hide: ${ 'none' if str(fading).lower() in ['block', 'nakagami'] else 'all' }
- id: gain
  label: Path gain
  dtype: real
  default: '1.0'
  hide: none
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '20.0'
  hide: none
- id: k_factor
  label: Rician K
  dtype: real
  default: '0.0'
  hide: part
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
  hide: part
- id: csi
  label: Gain output
  dtype: bool
  default: 'False'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: part
- id: csi_error
  label: Estimation error
  dtype: real
  default: '0.0'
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
- id: m
  label: Nakagami m
  dtype: real
  default: '1.0'
  hide: ${ 'part' if str(fading).lower() in ['nakagami'] else 'all' }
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
- label: gain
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
    ${ refresh(id, 'channel') if refresh else '' }
  make: |-
    coop.channel(
        fading='${fading}',
        doppler=${doppler},
        block_length=${block_length},
        gain=${gain},
        snr_db=${snr_db},
        k_factor=${k_factor},
        noise=${noise},
        csi=${csi},
        csi_error=${csi_error},
        seed=${seed},
        stream=${ repr(str(id)) if stream() == 'auto' else stream },
        m=${m},
        log_name='${id}',
        length_tags=${length_tags},
    )<% from gnuradio.coop.companion import open_outputs %>${ ''.join('\ncoop.leave_open(self, self.%s, %d)' % (id, port) for port in open_outputs(id)) }
  callbacks:
  - set_doppler(${doppler})
  - set_gain(${gain})
  - set_snr_db(${snr_db})
  - set_k_factor(${k_factor})
  - set_csi_error(${csi_error})
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("channel", {
        {"fading", ${cpp.value(fading)}},
        {"doppler", ${cpp.value(doppler)}},
        {"block_length", ${cpp.value(block_length)}},
        {"gain", ${cpp.value(gain)}},
        {"snr_db", ${cpp.value(snr_db)}},
        {"k_factor", ${cpp.value(k_factor)}},
        {"noise", ${cpp.value(noise)}},
        {"csi", ${cpp.value(csi)}},
        {"csi_error", ${cpp.value(csi_error)}},
        {"seed", ${cpp.value(seed)}},
        {"stream", ${cpp.value(stream)}},
        {"m", ${cpp.value(m)}},
        {"length_tags", ${cpp.value(length_tags)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("doppler", ${cpp.value(doppler)})
  - <% from gnuradio.coop.companion import cpp %>set("gain", ${cpp.value(gain)})
  - <% from gnuradio.coop.companion import cpp %>set("snr_db", ${cpp.value(snr_db)})
  - <% from gnuradio.coop.companion import cpp %>set("k_factor", ${cpp.value(k_factor)})
  - <% from gnuradio.coop.companion import cpp %>set("csi_error", ${cpp.value(csi_error)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  y = h x + n: path gain, Gaussian fading and noise, at one sample per symbol. The fading is stationary from the first sample.

  Inputs
    in: The transmitted samples x.

  Outputs
    out: The received samples y.
    gain: h, path gain included.

  Parameters
    Fading: jakes and ar1 vary with the Doppler, block holds each gain for the block length, rayleigh draws a gain for every sample, none leaves only the path gain, and nakagami is block with Nakagami-m gains. Allowed: one of jakes, ar1, block, rayleigh, none, nakagami.
    Doppler: The largest Doppler shift in cycles per sample, for jakes and ar1. Allowed: a number in [0, 0.35]. It can change while running.
    Block length: Samples that share one gain in block fading. Allowed: a whole number in [1, 1000000000].
    Path gain: The mean power gain E|h|^2, as a ratio. Allowed: a number in [0, 1000000000000]. It can change while running.
    SNR (dB): Sets the noise power to 10^(-SNR/10), whatever the signal and the path gain. Allowed: a number in [-50, 200]. It can change while running.
    Rician K: Line-of-sight power over scattered power; 0 is Rayleigh. Allowed: a number in [0, 1000000]. It can change while running.
    Add noise: Turn this off on all but one of the paths that meet at one receiver. Allowed: true or false.
    Gain output: Adds an output with the channel gain. Allowed: true or false.
    Estimation error: The gain output is an estimate whose error has this share of the true gain's amplitude. The received samples do not change. Allowed: a number in [0, 1]. It can change while running.
    Seed: The same seed and stream repeat the same values. Allowed: a whole number in [0, 2^64).
    Stream: Blocks with one seed are independent when their streams differ. Allowed: a whole number in [0, 2147483647]. auto derives it from the block's ID.
    Nakagami m: At least 0.5. 1 is Rayleigh, and more fades less. Allowed: a number in [0, 100].
    Length tags: Keys of the tags to rescale, separated by commas. auto is every key that ends in len or length.
file_format: 1
