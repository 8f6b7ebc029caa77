# Made by `./run generate` from the C sources; edit those.
id: coop_noise_source
label: Gaussian Noise Source (AWGN)
category: '[Cooperative Relaying]/Channels'
flags:
- python
- cpp
parameters:
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '20.0'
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
inputs: []
outputs:
- label: noise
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
    ${ refresh(id, 'noise_source') if refresh else '' }
  make: |-
    coop.noise_source(
        snr_db=${snr_db},
        seed=${seed},
        stream=${ repr(str(id)) if stream() == 'auto' else stream },
        log_name='${id}',
    )
  callbacks:
  - set_snr_db(${snr_db})
cpp_templates:
  includes:
  - '#include <gnuradio/blocks/null_sink.h>'
  - '#include <gnuradio/coop/as_text.h>'
  - '#include <gnuradio/coop/stage_block.h>'
  - '#include <cmath>'
  declarations: gr::coop::stage_block::sptr ${id};
  make: |-
    <% from gnuradio.coop.companion import cpp %>this->${id} = gr::coop::stage_block::make("noise_source", {
        {"snr_db", ${cpp.value(snr_db)}},
        {"seed", ${cpp.value(seed)}},
        {"stream", ${cpp.value(stream)}},
        {"log_name", "${id}"},
    });${cpp.null_sinks(id)}
  callbacks:
  - <% from gnuradio.coop.companion import cpp %>set("snr_db", ${cpp.value(snr_db)})
  link:
  - coop::gnuradio-coop
  packages:
  - gnuradio-coop
documentation: |
  Circular complex Gaussian noise, with true tails beyond 6 sigma.

  Outputs
    noise: The noise.

  Parameters
    SNR (dB): Sets the noise power to 10^(-SNR/10), whatever the signal and the path gain. Allowed: a number in [-50, 200]. It can change while running.
    Seed: The same seed and stream repeat the same values. Allowed: a whole number in [0, 2^64).
    Stream: Blocks with one seed are independent when their streams differ. Allowed: a whole number in [0, 2147483647]. auto derives it from the block's ID.
file_format: 1
