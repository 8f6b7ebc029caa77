# Made by `./run generate` from the C sources; edit those.
id: coop_fading_source
label: Fading Source (Rayleigh)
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
- id: k_factor
  label: Rician K
  dtype: real
  default: '0.0'
  hide: none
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
inputs: []
outputs:
- label: gain
  domain: stream
  dtype: complex
templates:
  imports: |-
    <%
    try:
        from gnuradio.coop.companion import refresh
    except ImportError:
        refresh = None
    %>\
    from gnuradio import coop
    ${ refresh(id, 'fading_source') if refresh else '' }
  make: |-
    coop.fading_source(
        fading='${fading}',
        doppler=${doppler},
        block_length=${block_length},
        gain=${gain},
        k_factor=${k_factor},
        seed=${seed},
        stream=${ repr(str(id)) if stream() == 'auto' else stream },
        m=${m},
        log_name='${id}',
    )
  callbacks:
  - set_doppler(${doppler})
  - set_gain(${gain})
  - set_k_factor(${k_factor})
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("fading_source", {
        {"fading", ${cpp.value(fading)}},
        {"doppler", ${cpp.value(doppler)}},
        {"block_length", ${cpp.value(block_length)}},
        {"gain", ${cpp.value(gain)}},
        {"k_factor", ${cpp.value(k_factor)}},
        {"seed", ${cpp.value(seed)}},
        {"stream", ${cpp.value(stream)}},
        {"m", ${cpp.value(m)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("doppler", ${cpp.value(doppler)})
  - <% from gnuradio.coop.companion import cpp %>set("gain", ${cpp.value(gain)})
  - <% from gnuradio.coop.companion import cpp %>set("k_factor", ${cpp.value(k_factor)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  The gains of a Flat Channel that has the same parameters.

  Outputs
    gain: h, path gain included.

  Parameters
    Fading: jakes and ar1 vary with the Doppler, block holds each gain for the block length, rayleigh draws a gain for every sample, none leaves only the path gain, and nakagami is block with Nakagami-m gains. Allowed: one of jakes, ar1, block, rayleigh, none, nakagami.
    Doppler: The largest Doppler shift in cycles per sample, for jakes and ar1. Allowed: a number in [0, 0.35]. It can change while running.
    Block length: Samples that share one gain in block fading. Allowed: a whole number in [1, 1000000000].
    Path gain: The mean power gain E|h|^2, as a ratio. Allowed: a number in [0, 1000000000000]. It can change while running.
    Rician K: Line-of-sight power over scattered power; 0 is Rayleigh. Allowed: a number in [0, 1000000]. It can change while running.
    Seed: The same seed and stream repeat the same values. Allowed: a whole number in [0, 2^64).
    Stream: Blocks with one seed are independent when their streams differ. Allowed: a whole number in [0, 2147483647]. auto derives it from the block's ID.
    Nakagami m: At least 0.5. 1 is Rayleigh, and more fades less. Allowed: a number in [0, 100].
file_format: 1
