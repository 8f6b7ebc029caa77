// SPDX-License-Identifier: GPL-3.0-or-later
// A bit error rate curve from libcoop alone. Build it with CMake, or with:
//   cc daf_curve.c $(pkg-config --cflags --libs coop)
#include <coop/daf.h>

#include <stdio.h>

int main(void)
{
    coop_daf_config config;
    coop_config_defaults(&coop_daf_table, &config);
    config.combiner = COOP_DAF_TVD;

    for (int snr_db = 0; snr_db <= 30; snr_db += 10) {
        config.snr_db = snr_db;
        coop_error error;
        coop_link *link = coop_link_create(&coop_daf_scheme, &config, &error);
        if (!link) {
            fprintf(stderr, "%s\n", error.message);
            return 1;
        }
        const coop_plan plan = coop_link_plan(link);
        const coop_stop_rule rule = {.min_errors = 1000, .max_bits = 100000000};
        coop_tally tally = {0};
        while (coop_tally_progress(&tally, &plan, &rule) < 1) {
            coop_batch batch;
            coop_link_run(link, 1, tally.batches, &batch, 1, NULL);
            coop_tally_add(&tally, &plan, &rule, &batch, 1);
        }
        printf("%2d dB: %.3e, theory %.3e\n", snr_db,
               (double)tally.bit_errors / (double)(tally.batches * plan.bits),
               coop_link_theory(link));
        coop_link_destroy(link);
    }
    return 0;
}
