// SPDX-License-Identifier: GPL-3.0-or-later
// Walks a serialized PMT without building it. Each value is a tag and its big-endian contents, and
// the members of a pair, vector or tuple follow it, so a count of those to come replaces recursion.
#include "core/support.h"

#include <coop/air/pieces.h>

/// The tags of pmt/pmt_serial_tags.h.
enum {
    YES,
    NO,
    STRING,
    INT32,
    REAL,
    COMPLEX,
    NIL,
    PAIR,
    VECTOR,
    DICT,
    UNIFORM,
    UINT64,
    TUPLE,
    INT64
};

typedef struct {
    const uint8_t *at;
    size_t left;
    bool failed;
    size_t values, longest_string;
    coop_pdu_string *each_string;
    void *context;
} walk;

static bool skip(walk *w, uint64_t count)
{
    w->failed |= count > w->left;
    if (w->failed)
        return false;
    w->at += count;
    w->left -= count;
    return true;
}

static uint32_t read_number(walk *w, size_t bytes)
{
    const uint8_t *first = w->at;
    uint32_t number = 0;
    if (skip(w, bytes))
        for (size_t i = 0; i < bytes; i++)
            number = number << 8 | first[i];
    return number;
}

static void pass_string(walk *w)
{
    const size_t length = read_number(w, 2);
    const char *text = (const char *)w->at;
    w->longest_string = coop_max_size(w->longest_string, length);
    if (skip(w, length) && w->each_string)
        w->each_string(w->context, text, length);
}

static void pass_uniform_vector(walk *w)
{
    static const uint8_t item_bytes[] = {1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 8, 16};
    const uint32_t kind = read_number(w, 1);
    const uint64_t items = read_number(w, 4);
    const uint32_t padding = read_number(w, 1);
    if (kind < COOP_COUNT(item_bytes))
        skip(w, padding + items * item_bytes[kind]);
    else
        w->failed = true;
}

/// Returns how many members follow.
static uint32_t pass_contents(walk *w, uint32_t tag)
{
    static const uint8_t fixed_bytes[] = {
        [INT32] = 4, [REAL] = 8, [COMPLEX] = 16, [UINT64] = 8, [INT64] = 8};
    if (tag == PAIR || tag == DICT)
        return 2;
    if (tag == VECTOR || tag == TUPLE)
        return read_number(w, 4);
    if (tag == STRING)
        pass_string(w);
    else if (tag == UNIFORM)
        pass_uniform_vector(w);
    else if (tag < COOP_COUNT(fixed_bytes))
        skip(w, fixed_bytes[tag]);
    else
        w->failed = true;
    return 0;
}

static void pass_value(walk *w)
{
    for (uint64_t to_come = 1; to_come > 0 && !w->failed; to_come--, w->values++)
        to_come += pass_contents(w, read_number(w, 1));
}

coop_status coop_pdu_check(const uint8_t *pdu, size_t length, coop_pdu_string *each_string,
                           void *context, coop_error *error)
{
    if (length > COOP_PDU_MAX_BYTES)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "it has %zu bytes with its metadata, and %d is the most", length,
                         COOP_PDU_MAX_BYTES);
    walk w = {pdu, length, .each_string = each_string, .context = context};
    const bool is_pair = read_number(&w, 1) == PAIR;
    pass_value(&w);
    const bool has_vector = read_number(&w, 1) == UNIFORM;
    pass_uniform_vector(&w);
    if (!is_pair || !has_vector || w.failed || w.left > 0)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "it is not a pair of metadata and a uniform vector");
    if (w.values > COOP_PDU_MAX_VALUES)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "its metadata has %zu values, and %d is the most", w.values,
                         COOP_PDU_MAX_VALUES);
    if (w.longest_string > COOP_PDU_MAX_STRING)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "its metadata has a string of %zu bytes, and %d is the most",
                         w.longest_string, COOP_PDU_MAX_STRING);
    return COOP_OK;
}
