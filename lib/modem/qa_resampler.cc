// SPDX-License-Identifier: GPL-3.0-or-later
#include "qa/support.h"

#include <coop/modem/resampler.h>

namespace
{

using resampler = std::unique_ptr<coop_resampler, decltype(&coop_resampler_destroy)>;

const struct {
    double from, to, band;
} cases[] = {{8e6, 1e6, 4e5},     {1e6, 8e6, 8e5},   {2.4e6, 1e6, 8e5}, {2.048e6, 1e6, 4e5},
             {1e6, 2.5e6, 9.5e5}, {1, M_SQRT2, 0.1}, {1e6, 1e6, 8e5},   {61.44e6, 1e6, 4e5}};

resampler make(double from, double to, double band)
{
    return {coop_resampler_create(from, to, band, nullptr), coop_resampler_destroy};
}

qa::samples run(coop_resampler *r, const qa::samples &in, size_t chunk)
{
    qa::samples out, piece(chunk);
    for (size_t done = 0; done < in.size();) {
        done += coop_resampler_push(r, in.data() + done, std::min(chunk, in.size() - done));
        while (const size_t made = coop_resampler_pull(r, piece.data(), chunk))
            out.insert(out.end(), piece.data(), piece.data() + made);
    }
    return out;
}

/// The largest distance of a resampled tone from `gain` times that tone, once the filter is full.
double tone_error(coop_resampler *r, double from, double to, double frequency, double gain)
{
    const double delay = coop_resampler_delay(r), turn = 2 * M_PI * frequency / from;
    qa::samples in(size_t(2 * delay + 100 * std::max(1.0, from / to)));
    for (size_t n = 0; n < in.size(); n++)
        in[n] = coop_complex(std::polar(1.0, turn * double(n)));
    coop_resampler_reset(r);
    const qa::samples out = run(r, in, 4096);
    double worst = 0;
    for (auto k = size_t(2 * delay * to / from) + 1; k < out.size(); k++) {
        const auto wanted = std::polar(gain, turn * (double(k) * from / to - delay));
        worst = std::max(worst, std::abs(wanted - std::complex<double>(out[k])));
    }
    CPPUNIT_ASSERT_GREATER(0.0, worst);
    return worst;
}

} // namespace

COOP_TEST(a_resampled_tone_is_that_tone_at_the_stated_times_and_aliases_are_gone)
{
    qa::for_each_simd([] {
        for (const auto &[from, to, band] : cases) {
            const resampler r = make(from, to, band);
            for (const double place : {-0.5, -0.37, 0.013, 0.21, 0.5}) {
                CPPUNIT_ASSERT_LESS(2e-4, tone_error(r.get(), from, to, place * band, 1));
                if (to + band / 2 < from / 2)
                    CPPUNIT_ASSERT_LESS(2e-4, tone_error(r.get(), from, to, to + place * band, 0));
            }
        }
    });
}

COOP_TEST(resampling_keeps_count_and_does_not_depend_on_the_chunk)
{
    const qa::samples in = qa::random_samples(9001, 1);
    for (const auto &[from, to, band] : cases) {
        const resampler r = make(from, to, band);
        const qa::samples whole = run(r.get(), in, in.size());
        CPPUNIT_ASSERT_EQUAL(size_t(ceil(9001 * to / from)), whole.size());
        for (const size_t chunk : {1, 97}) {
            coop_resampler_reset(r.get());
            CPPUNIT_ASSERT(run(r.get(), in, chunk) == whole);
        }
    }
    // An hour at 2.048 MS/s, and one sample more.
    CPPUNIT_ASSERT_EQUAL(size_t(2048000) * 3600 + 1,
                         coop_resampler_needs(make(2.048e6, 1e6, 4e5).get(), 3600000001));
}

COOP_TEST(a_resampler_refuses_what_it_cannot_do)
{
    for (const double to : {0.0, -1.0, double(NAN), double(INFINITY), 1025.0, 0.5})
        CPPUNIT_ASSERT(!make(1, to, 0.5));
    CPPUNIT_ASSERT(!make(1, 2, NAN));
}
