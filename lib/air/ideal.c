// SPDX-License-Identifier: GPL-3.0-or-later
// The yardstick for the receiver: the same codecs, with nothing to estimate.
#include "air/node_parts.h"
#include "air/two_hop.h"

#include <coop/air.h>
#include <coop/channel.h>

#include <stdio.h>

typedef struct {
    coop_burst burst;
    coop_complex *payload, *gains;
} ideal_link;

static const coop_burst *pass(ideal_link *link, const coop_hop *hop, coop_noise *noise,
                              const coop_burst_header *header)
{
    const float gain = (float)sqrt(link->burst.snr);
    coop_noise_generate(noise, 1, link->payload, header->symbols);
    for (size_t i = 0; i < header->symbols; i++) {
        link->payload[i] += gain * hop->symbols[i];
        link->gains[i] = gain;
    }
    link->burst.header = *header;
    link->burst.payload = link->payload;
    link->burst.gains = link->gains;
    return &link->burst;
}

static double count_losses(coop_hop *hop, const double *snr_db, size_t frames, uint64_t seed,
                           coop_error *error)
{
    coop_pool *pool = &hop->coder.pool;
    ideal_link links[3];
    const size_t longest = coop_hop_payload(hop->coder.symbols, &hop->coder.options, 1);
    for (int i = 0; i < 3; i++)
        links[i] = (ideal_link){{.snr = coop_from_db(snr_db[i]), .noise_power = 1},
                                coop_pool_take(pool, longest, sizeof(coop_complex)),
                                coop_pool_take(pool, longest, sizeof(coop_complex))};
    // Scrambling makes the bits random.
    const uint8_t *zeros = coop_pool_take(pool, hop->frame_bytes, 1);
    coop_noise *noise;
    if (coop_pool_status(pool, error) != COOP_OK ||
        !(noise = coop_noise_create((coop_key){seed, 0, COOP_RANDOM_NOISE}, error)))
        return NAN;
    size_t lost = 0;
    for (size_t f = 0; f < frames; f++) {
        coop_frame frame = {.sequence = (uint32_t)f, .bytes = zeros, .length = hop->frame_bytes};
        coop_burst_header header = coop_hop_encode(hop, &frame);
        const coop_burst *direct = pass(&links[0], hop, noise, &header), *relayed = NULL;
        if (coop_hop_forward(hop, pass(&links[1], hop, noise, &header), &header))
            relayed = pass(&links[2], hop, noise, &header);
        lost += !coop_hop_decode(hop, direct, relayed, &frame);
    }
    coop_noise_destroy(noise);
    return (double)lost / (double)frames;
}

double coop_air_ideal_loss(const char *scheme, const coop_setting *settings, size_t count,
                           double sd_db, double sr_db, double rd_db, size_t frames, uint64_t seed,
                           coop_error *error)
{
    char name[64];
    snprintf(name, sizeof name, "%s_destination_node", scheme);
    const coop_node_class *class = coop_node_class_find(name, NULL);
    if (!class || class->behaviour->init != coop_hop_destination_init) {
        coop_fail(error, COOP_BAD_PARAMETER,
                  "%.60s is not a scheme with one source, relay and destination", scheme);
        return NAN;
    }
    if (frames == 0 || !(fabs(sd_db) <= 100 && fabs(sr_db) <= 100 && fabs(rd_db) <= 100)) {
        coop_fail(error, COOP_BAD_PARAMETER, "it takes at least 1 frame, and SNRs within +-100 dB");
        return NAN;
    }
    // The scheme's other parameters could add ports that the codec has no buffers for.
    const coop_node_part parts[COOP_NODE_MAX_PARTS] = {
        {&coop_air_table}, class->parts[1], class->parts[2]};
    coop_pool pool = {0};
    void *configs[COOP_NODE_MAX_PARTS] = {0};
    coop_hop hop = {0};
    double loss = NAN;
    if (coop_parts_configure(parts, settings, count, &pool, configs, error) == COOP_OK &&
        coop_hop_init(&hop, class->behaviour->context, configs[0], configs[1], configs[2],
                      COOP_HOP_SOURCE | COOP_HOP_RELAY | COOP_HOP_DESTINATION, error) == COOP_OK)
        loss = count_losses(&hop, (const double[]){sd_db, sr_db, rd_db}, frames, seed, error);
    coop_hop_release(&hop);
    coop_pool_release(&pool);
    return loss;
}
