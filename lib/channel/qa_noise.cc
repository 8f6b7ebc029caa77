// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/kernels.h"
#include "qa/support.h"

#include <cmath>

static qa::samples noise(size_t count, const qa::settings &values)
{
    return qa::stage(coop_noise_source_stage, values).process(count).output<coop_complex>();
}

static double tail(double sigmas)
{
    return std::erfc(sigmas / std::sqrt(2.0));
}

// -3.0103 dB is a power of 2, so 1 on each axis. The tolerances are four standard deviations.
COOP_TEST(noise_has_the_gaussian_distribution)
{
    const size_t chunks = 100, count = 100000;
    qa::stage source(coop_noise_source_stage, {{"snr_db", "-3.0103"}, {"seed", "0"}});
    double beyond[11] = {}, power = 0, mean = 0;
    for (size_t chunk = 0; chunk < chunks; chunk++) {
        for (const float x : source.process(count).output<float>()) {
            beyond[std::min(static_cast<int>(2 * std::abs(x)), 10)]++;
            power += x * x;
            mean += x;
        }
    }
    const double total = 2.0 * chunks * count;
    ASSERT_NEAR(0, mean / total, 4 / std::sqrt(total));
    ASSERT_NEAR(1, power / total, 4 * std::sqrt(2 / total));
    double count_beyond = 0;
    for (int half_sigmas = 10; half_sigmas > 0; half_sigmas--) {
        count_beyond += beyond[half_sigmas];
        const double expected = total * tail(half_sigmas / 2.0);
        ASSERT_NEAR(expected, count_beyond, 4 * std::sqrt(expected));
    }
}

// Sampling would need 1e12 draws, so this integrates over every word that can reach 6 sigma.
COOP_TEST(the_tails_are_true_at_six_sigma)
{
    qa::for_each_simd([] {
        const auto *kernels = coop_channel_choose_kernels(nullptr);
        const size_t angles = 1 << 14;
        std::vector<uint32_t> radius(angles), angle(angles);
        qa::reals cosine(angles), sine(angles);
        double six = 0, six_and_a_half = 0;
        for (uint32_t word = 0; word < 40; word++) {
            for (size_t i = 0; i < angles; i++) {
                radius[i] = word;
                angle[i] = static_cast<uint32_t>(i << 18 | (i * 157 & 0xFF));
            }
            kernels->box_muller(radius.data(), angle.data(), cosine.data(), sine.data(), angles);
            for (size_t i = 0; i < angles; i++) {
                six += (std::abs(cosine[i]) > 6) + (std::abs(sine[i]) > 6);
                six_and_a_half += (std::abs(cosine[i]) > 6.5) + (std::abs(sine[i]) > 6.5);
            }
        }
        ASSERT_RELATIVE(tail(6), six / (2 * angles * 0x1p31), 0.01);
        ASSERT_RELATIVE(tail(6.5), six_and_a_half / (2 * angles * 0x1p31), 0.03);
    });
}

COOP_TEST(seeking_gives_the_samples_that_reading_on_would)
{
    const std::shared_ptr<coop_noise> source(coop_noise_create({1, 2, 3}, nullptr),
                                             coop_noise_destroy);
    qa::samples whole(3000), part(700);
    coop_noise_generate(source.get(), 1, whole.data(), whole.size());
    for (const long position : {1024, 0, 511, 1537}) {
        coop_noise_seek(source.get(), position);
        coop_noise_generate(source.get(), 1, part.data(), part.size());
        CPPUNIT_ASSERT(std::equal(part.begin(), part.end(), whole.begin() + position));
    }
}

COOP_TEST(noise_is_white_and_its_streams_are_independent)
{
    const size_t count = 1 << 17;
    const auto x = noise(count + 1024, {{"snr_db", "0"}});
    const auto expect_unrelated = [&](const coop_complex *y) {
        std::complex<double> plain, conjugated;
        double energies = 0;
        for (size_t i = 0; i < count; i++) {
            plain += x[i] * y[i];
            conjugated += x[i] * std::conj(y[i]);
            energies += (std::norm(x[i]) - 1) * (std::norm(y[i]) - 1);
        }
        for (const double sum : {std::abs(plain), std::abs(conjugated), std::abs(energies)})
            ASSERT_NEAR(0, sum / count, 4 / std::sqrt(count));
    };
    // Lag 8 joins the two values of one Box-Muller draw, and 512 is a tile.
    for (const size_t lag : {1, 2, 7, 8, 16, 32, 512})
        expect_unrelated(x.data() + lag);
    expect_unrelated(noise(count, {{"snr_db", "0"}, {"stream", "1"}}).data());
    expect_unrelated(noise(count, {{"snr_db", "0"}, {"seed", "2"}}).data());
}

COOP_TEST(every_instruction_set_gives_the_same_channel)
{
    const auto input = qa::random_samples(3001, 1);
    for (const char *fading : {"jakes", "ar1", "block", "rayleigh"}) {
        for (const char *doppler : {"0.003", "0.35"}) {
            qa::samples first;
            qa::for_each_simd([&] {
                const auto output =
                    qa::stage(coop_channel_stage, {{"fading", fading}, {"doppler", doppler}})
                        .process(input.size(), {input.data()})
                        .output<coop_complex>();
                first = first.empty() ? output : first;
                for (size_t i = 0; i < output.size(); i++)
                    ASSERT_NEAR(0, std::abs(output[i] - first[i]), 1e-4);
            });
        }
    }
}
