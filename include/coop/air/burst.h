// SPDX-License-Identifier: GPL-3.0-or-later
// Bursts: a preamble, a protected header and a payload of any symbols. docs/air-format.md gives
// the format. Times are in samples from the first one that an object saw.
#pragma once

#include <coop/core/base.h>
#include <coop/scheme_numbers.h>

COOP_BEGIN_DECLS

enum {
    COOP_AIR_VERSION = 1,
    COOP_BURST_HEADER_BYTES = 16,
    COOP_BURST_HEAD = 524, ///< symbols of preamble and header
    COOP_BURST_MAX_PAYLOAD = 65535,
    COOP_BURST_MAX_SENDERS = 16,
    COOP_BURST_MAX_OVERSAMPLING = 16,
    COOP_BURST_PULSE_SPAN = 6, ///< symbols on each side of a pulse's centre
    COOP_BURST_STEP = 256,     ///< a receiver takes this many symbols' worth of samples at a time
    COOP_BURST_DELAY = 320     ///< and gives a burst at most this many symbols after its end
};

typedef struct {
    uint8_t scheme;    ///< a coop_air_scheme; 4 bits
    uint8_t sender;    ///< which node of the scheme; 4 bits
    uint8_t hop;       ///< 0 from the frame's source; 2 bits
    bool pilots;       ///< pilots lie among the payload
    bool end;          ///< the transfer is over, and `sequence` counts its frames
    uint16_t session;  ///< tells one transfer from the next
    uint32_t sequence; ///< of the frame, from 0
    uint16_t length;   ///< the bytes of the frame that hold data
    uint16_t symbols;  ///< of the payload, without pilots
    uint16_t report;   ///< the scheme's own; a relay describes the first hop here
} coop_burst_header;

/// Writes COOP_BURST_HEADER_BYTES, the version and a checksum among them.
void coop_burst_header_pack(const coop_burst_header *header, uint8_t *bytes);

/// False, with `header` untouched, for a wrong checksum or another version.
bool coop_burst_header_parse(const uint8_t *bytes, coop_burst_header *header);

/// The symbols of the whole burst.
size_t coop_burst_length(const coop_burst_header *header);

/// Flips bits by a sequence that `key` picks; a second call undoes it.
void coop_burst_scramble(uint8_t *bits, size_t count, uint32_t key);

/// Where a run of symbols lies in a stream of samples.
typedef struct {
    double time;    ///< of the centre of the first symbol
    double carrier; ///< in cycles per sample
    double phase;   ///< of the carrier at `time`, in cycles
    double clock;   ///< a symbol lasts 1 + `clock` times its nominal length; within +-1e-3
} coop_burst_timing;

typedef struct coop_burst_transmitter coop_burst_transmitter;

/// `max_symbols` is the longest run that it will shape.
coop_burst_transmitter *coop_burst_transmitter_create(int samples_per_symbol, size_t max_symbols,
                                                      coop_error *error);
void coop_burst_transmitter_destroy(coop_burst_transmitter *transmitter);

/// Writes the coop_burst_length symbols of a burst. `payload` should have a mean power of 1.
void coop_burst_build(const coop_burst_transmitter *transmitter, const coop_burst_header *header,
                      const coop_complex *payload, coop_complex *symbols);

/// Samples that belong to the object which made them, until its next call.
typedef struct {
    const coop_complex *samples;
    size_t count;
    int64_t first; ///< the time of samples[0]
} coop_waveform;

/// Shapes any symbols. Those of power 1 give samples of power amplitude^2.
coop_waveform coop_burst_shape(coop_burst_transmitter *transmitter, const coop_complex *symbols,
                               size_t count, const coop_burst_timing *timing, float amplitude);

/// A received burst. Its arrays belong to the receiver, until that gives the next burst.
typedef struct {
    coop_burst_header header;
    coop_burst_timing timing;    ///< its phase is the channel's at the first symbols
    double snr;                  ///< Es/N0, as a ratio
    double noise_power;          ///< per symbol, in the units of coop_burst_receiver_read
    double doppler;              ///< how fast the gain moves, in cycles per symbol
    const coop_complex *payload; ///< header.symbols of them, scaled to a noise power of 1
    const coop_complex *gains;   ///< the channel's at each of those; NULL without pilots
    bool inverted;               ///< I and Q were swapped; all else is as if they were not
    double echo;                 ///< the echoes' power over the main path's; 0 if not equalised
    double echo_spread;          ///< their RMS delay from the main path, in symbols
    double echo_loss;            ///< `snr` would be this many times higher without them
    double image; ///< the power of the IQ images that were removed, over the signal's
} coop_burst;

typedef struct coop_burst_receiver coop_burst_receiver;

/// It keeps the last `max_symbols` symbols. A longer burst comes with its header and no payload.
coop_burst_receiver *coop_burst_receiver_create(int samples_per_symbol, size_t max_symbols,
                                                coop_error *error);
void coop_burst_receiver_destroy(coop_burst_receiver *receiver);

/// Takes samples up to the end of the current step, and returns how many. Then call
/// coop_burst_receiver_next until it gives NULL. NaN and infinity count as 0.
size_t coop_burst_receiver_push(coop_burst_receiver *receiver, const coop_complex *samples,
                                size_t count);

/// The next burst that the samples so far complete, or NULL.
const coop_burst *coop_burst_receiver_next(coop_burst_receiver *receiver);

/// Clear preambles whose header could not be read.
typedef struct {
    uint64_t count;
    double time, carrier; ///< of the last, as in coop_burst_timing
    bool inverted;
} coop_burst_unread;

const coop_burst_unread *coop_burst_receiver_unread(const coop_burst_receiver *receiver);

/// The matched filter's output at any symbol times, with or without a burst there. A sample of
/// power 1 in the signal's band gives power 1. False if they are not all among the symbols kept,
/// which holds from COOP_BURST_DELAY symbols after the last.
bool coop_burst_receiver_read(const coop_burst_receiver *receiver, const coop_burst_timing *timing,
                              coop_complex *symbols, size_t count);

COOP_END_DECLS
