// SPDX-License-Identifier: GPL-3.0-or-later
// Stands in for libhackrf.so.0, under the real SoapyHackRF module. It touches no USB device.
//
// STAND_IN_AIR     the file of ci8 samples that it radiates into, or receives from
// STAND_IN_SPEED   how many times faster than the sample rate it runs
// STAND_IN_UNPLUG  the number of transfers after which it falls silent
// STAND_IN_WEDGE   if set, stopping an unplugged radio never returns
#define _POSIX_C_SOURCE 200809L // NOLINT

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { TRANSFER_BYTES = 262144, IN_FLIGHT = 4, STREAMING = 1, FAILED = -1000 };

typedef struct {
    void *device;
    uint8_t *buffer;
    int buffer_length, valid_length;
    void *rx_context, *tx_context;
} transfer;

typedef struct {
    char **serial_numbers;
    int *board_ids, *usb_indices;
    int count;
    void **usb_devices;
    int usb_count;
} device_list;

typedef struct {
    double rate;
    bool transmits, is_started;
    atomic_bool stops, is_unplugged;
    int (*callback)(transfer *);
    void *context;
    pthread_t thread;
    FILE *air;
    uint8_t buffers[IN_FLIGHT][TRANSFER_BYTES];
} radio;

static radio the_radio;

static double setting(const char *name, double fallback)
{
    const char *text = getenv(name);
    return text ? strtod(text, NULL) : fallback;
}

static void radiate(radio *r, const uint8_t *buffer)
{
    // The module pads an underflow with a silent transfer. Leaving those out makes a test
    // independent of the machine's load.
    if (buffer[0] != 0 || memcmp(buffer, buffer + 1, TRANSFER_BYTES - 1) != 0)
        if (fwrite(buffer, 1, TRANSFER_BYTES, r->air) != TRANSFER_BYTES)
            abort();
}

static void *stream(void *argument)
{
    radio *r = argument;
    const long nanoseconds =
        (long)(0.5e9 * TRANSFER_BYTES / r->rate / setting("STAND_IN_SPEED", 1));
    const struct timespec pause = {nanoseconds / 1000000000, nanoseconds % 1000000000};
    const long last = (long)setting("STAND_IN_UNPLUG", 1e9);
    for (long count = 0; count < last; count++) {
        nanosleep(&pause, NULL);
        if (r->stops)
            return NULL;
        // A transfer is on the air only when its turn comes again, and is lost if we stop before.
        uint8_t *buffer = r->buffers[count % IN_FLIGHT];
        if (r->transmits) {
            radiate(r, buffer);
        } else {
            const size_t got = fread(buffer, 1, TRANSFER_BYTES, r->air);
            memset(buffer + got, 0, TRANSFER_BYTES - got);
        }
        r->callback(&(transfer){r, buffer, TRANSFER_BYTES, TRANSFER_BYTES, r->context, r->context});
    }
    r->is_unplugged = true;
    return NULL;
}

static int start(radio *r, bool transmits, int (*callback)(transfer *), void *context)
{
    const char *path = getenv("STAND_IN_AIR");
    r->air = path ? fopen(path, transmits ? "wb" : "rb") : NULL;
    if (!r->air)
        return FAILED;
    r->transmits = transmits;
    r->callback = callback;
    r->context = context;
    r->stops = false;
    r->is_started = pthread_create(&r->thread, NULL, stream, r) == 0;
    // The module puts a transfer in the wrong place if it comes while the last is being read, as
    // on a busy machine. So a receiver that is to be unplugged gets all before reading starts.
    while (r->is_started && !transmits && getenv("STAND_IN_UNPLUG") && !r->is_unplugged)
        nanosleep(&(struct timespec){0, 1000000}, NULL);
    return r->is_started ? 0 : FAILED;
}

static int stop(radio *r)
{
    while (r->is_unplugged && getenv("STAND_IN_WEDGE"))
        sleep(1);
    if (!r->is_started)
        return 0;
    r->stops = true;
    r->is_started = false;
    pthread_join(r->thread, NULL);
    return fclose(r->air) == 0 ? 0 : FAILED;
}

int hackrf_start_tx(radio *r, int (*callback)(transfer *), void *context)
{
    return start(r, true, callback, context);
}

int hackrf_start_rx(radio *r, int (*callback)(transfer *), void *context)
{
    return start(r, false, callback, context);
}

int hackrf_set_sample_rate(radio *r, double rate)
{
    r->rate = rate;
    return 0;
}

device_list *hackrf_device_list(void)
{
    static device_list list = {.count = 1};
    return &list;
}

int hackrf_open_by_serial(const char *serial, radio **r)
{
    (void)serial;
    *r = &the_radio;
    return 0;
}

int hackrf_device_list_open(device_list *list, int index, radio **r)
{
    return index < list->count ? hackrf_open_by_serial(NULL, r) : FAILED;
}

/// Answers a query by clearing what it was to fill.
#define QUERY(name, bytes)                                                                         \
    int name(radio *r, void *answer)                                                               \
    {                                                                                              \
        memset(answer, 0, bytes);                                                                  \
        return r ? 0 : FAILED;                                                                     \
    }

QUERY(hackrf_board_id_read, 1)
QUERY(hackrf_version_string_read, 1)
QUERY(hackrf_board_partid_serialno_read, 24)

/// These ignore their arguments, which C's calling conventions allow.
#define CONSTANT(type, name, value)                                                                \
    type name(void)                                                                                \
    {                                                                                              \
        return value;                                                                              \
    }

CONSTANT(int, hackrf_stop_tx, stop(&the_radio))
CONSTANT(int, hackrf_stop_rx, stop(&the_radio))
CONSTANT(int, hackrf_close, stop(&the_radio))
CONSTANT(int, hackrf_is_streaming, the_radio.is_started ? STREAMING : FAILED)
CONSTANT(const char *, hackrf_board_id_name, "HackRF stand-in")
CONSTANT(const char *, hackrf_error_name, "stand-in error")
CONSTANT(uint32_t, hackrf_compute_baseband_filter_bw, 1750000)
CONSTANT(uint32_t, hackrf_compute_baseband_filter_bw_round_down_lt, 1750000)
CONSTANT(int, hackrf_init, 0)
CONSTANT(int, hackrf_exit, 0)
CONSTANT(int, hackrf_device_list_free, 0)
CONSTANT(int, hackrf_si5351c_read, 0)
CONSTANT(int, hackrf_set_freq, 0)
CONSTANT(int, hackrf_set_amp_enable, 0)
CONSTANT(int, hackrf_set_antenna_enable, 0)
CONSTANT(int, hackrf_set_baseband_filter_bandwidth, 0)
CONSTANT(int, hackrf_set_lna_gain, 0)
CONSTANT(int, hackrf_set_vga_gain, 0)
CONSTANT(int, hackrf_set_txvga_gain, 0)
