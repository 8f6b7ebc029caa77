// SPDX-License-Identifier: GPL-3.0-or-later
#include "qa/support.h"

#include <coop/fec.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <random>

namespace
{

using doubles = std::vector<double>;

coop_trellis trellis_of(unsigned feedback, unsigned feedforward)
{
    coop_trellis trellis;
    CPPUNIT_ASSERT_EQUAL(COOP_OK, coop_trellis_init(&trellis, feedback, feedforward, nullptr));
    return trellis;
}

/// One step of the code in observer form, which the library does not use. Returns the parity.
unsigned plain_step(const coop_trellis &t, unsigned &state, unsigned bit)
{
    const unsigned parity = (state ^ (bit * t.feedforward)) & 1;
    state = (state ^ (bit * t.feedforward) ^ (parity * t.feedback)) >> 1;
    return parity;
}

double log_add(double a, double b)
{
    return std::max(a, b) + std::log1p(std::exp(-std::abs(a - b)));
}

/// Textbook log-MAP over the whole frame: the extrinsic LLRs of the input and of the parity.
std::array<doubles, 2> plain_bcjr(const coop_trellis &t, const doubles &input,
                                  const doubles &parity, bool terminated)
{
    const size_t steps = input.size(), states = 1U << t.memory;
    const double never = -1e9;
    std::vector<doubles> alpha(steps + 1, doubles(states, never)), beta = alpha;
    const auto each_branch = [&](size_t k, const auto &visit) {
        for (unsigned from = 0; from < states; from++)
            for (unsigned u = 0; u < 2; u++) {
                unsigned to = from;
                const unsigned p = plain_step(t, to, u);
                visit(from, to, u, p, u * input[k] + p * parity[k]);
            }
    };
    alpha[0][0] = 0;
    std::fill_n(beta[steps].begin(), terminated ? 1 : states, 0);
    for (size_t k = 0; k < steps; k++)
        each_branch(k, [&](unsigned from, unsigned to, unsigned, unsigned, double gamma) {
            alpha[k + 1][to] = log_add(alpha[k + 1][to], alpha[k][from] + gamma);
        });
    std::array<doubles, 2> extrinsic{doubles(steps), doubles(steps)};
    for (size_t k = steps; k-- > 0;) {
        double of_input[2] = {never, never}, of_parity[2] = {never, never};
        each_branch(k, [&](unsigned from, unsigned to, unsigned u, unsigned p, double gamma) {
            const double rest = gamma + beta[k + 1][to];
            beta[k][from] = log_add(beta[k][from], rest);
            of_input[u] = log_add(of_input[u], alpha[k][from] + rest);
            of_parity[p] = log_add(of_parity[p], alpha[k][from] + rest);
        });
        extrinsic[0][k] = of_input[1] - of_input[0] - input[k];
        extrinsic[1][k] = of_parity[1] - of_parity[0] - parity[k];
    }
    return extrinsic;
}

/// The LLRs of `bits` after a Gaussian channel that gives them this mean.
qa::reals noisy_llrs(const qa::bits &bits, float mean, unsigned seed)
{
    std::mt19937 generator(seed);
    std::normal_distribution<float> noise(0, std::sqrt(2 * mean));
    qa::reals llrs;
    for (const uint8_t bit : bits)
        llrs.push_back(std::clamp((bit ? mean : -mean) + noise(generator), -30.0F, 30.0F));
    return llrs;
}

std::vector<uint32_t> order_of(coop_interleaver_kind kind, size_t length, uint64_t seed = 1)
{
    coop_interleaver *interleaver = coop_interleaver_create(kind, length, seed, 0, nullptr);
    const uint32_t *first = coop_interleaver_order(interleaver);
    std::vector<uint32_t> order(first, first + length);
    coop_interleaver_destroy(interleaver);
    return order;
}

/// A turbo codeword's a posteriori LLRs, from plain_bcjr.
doubles plain_turbo(const coop_turbo_code &code, const qa::reals &codeword, int iterations)
{
    const size_t bits = code.bits, tail = code.terminated ? code.trellis.memory : 0;
    const auto order = order_of(code.interleaver, bits, code.interleaver_seed);
    doubles extrinsic[2] = {doubles(bits), doubles(bits)};
    for (int half = 0; half < 2 * iterations; half++) {
        const size_t side = half % 2;
        const auto pair = [&](size_t k) {
            return k >= bits ? k + side * tail : side ? order[k] : k;
        };
        doubles input, parity;
        for (size_t k = 0; k < bits + tail; k++) {
            input.push_back(codeword[2 * pair(k) + 1] + (k < bits ? extrinsic[!side][pair(k)] : 0));
            parity.push_back(k >= bits || pair(k) % 2 == side ? codeword[2 * pair(k)] : 0);
        }
        const doubles found = plain_bcjr(code.trellis, input, parity, code.terminated)[0];
        for (size_t k = 0; k < bits; k++)
            extrinsic[side][pair(k)] = found[k];
    }
    for (size_t k = 0; k < bits; k++)
        extrinsic[0][k] += extrinsic[1][k] + codeword[2 * k + 1];
    return extrinsic[0];
}

qa::bits turbo_encode(const coop_turbo_code &code, const qa::bits &bits)
{
    qa::bits codeword(2 * coop_turbo_pairs(&code));
    coop_turbo_encoder *encoder = coop_turbo_encoder_create(&code, nullptr);
    coop_turbo_encode(encoder, bits.data(), codeword.data());
    coop_turbo_encoder_destroy(encoder);
    return codeword;
}

struct turbo_decoder {
    turbo_decoder(const coop_turbo_code &code, const coop_turbo_options &options)
        : decoder(coop_turbo_decoder_create(&code, &options, nullptr), coop_turbo_decoder_destroy),
          bits(code.bits), llrs(code.bits)
    {
    }

    coop_turbo_outcome decode(const qa::reals &codeword)
    {
        return coop_turbo_decode(decoder.get(), codeword.data(), bits.data(), llrs.data());
    }

    std::shared_ptr<coop_turbo_decoder> decoder;
    qa::bits bits;
    qa::reals llrs;
};

const coop_turbo_algorithm algorithms[] = {COOP_TURBO_MAP, COOP_TURBO_APPROX_LOG_MAP,
                                           COOP_TURBO_MAX_LOG};

const std::pair<unsigned, unsigned> codes[] = {{03, 01},   {03, 02},   {07, 05},  {05, 07},
                                               {013, 015}, {013, 006}, {023, 035}};

} // namespace

COOP_TEST(the_encoder_divides_polynomials_and_terminates)
{
    for (const auto &[feedback, feedforward] : codes) {
        const coop_trellis t = trellis_of(feedback, feedforward);
        qa::bits bits = qa::random_bits(203 + t.memory, feedback), parity(bits.size());
        const unsigned last = coop_trellis_encode(&t, bits.data(), parity.data(), 203);
        coop_trellis_terminate(&t, last, &bits[203], &parity[203]);
        unsigned state = 0;
        for (size_t k = 0; k < bits.size(); k++)
            CPPUNIT_ASSERT_EQUAL(plain_step(t, state, bits[k]), unsigned{parity[k]});
        CPPUNIT_ASSERT_EQUAL(0U, state);
    }
    const coop_trellis t = trellis_of(013, 06);
    qa::bits impulse(16);
    impulse[0] = 1;
    coop_trellis_encode(&t, impulse.data(), impulse.data(), 16);
    CPPUNIT_ASSERT(impulse == qa::bits({0, 1, 0, 0, 1, 1, 1, 0, 1, 0, 0, 1, 1, 1, 0, 1}));
}

COOP_TEST(bad_codes_and_lengths_are_refused)
{
    coop_trellis t = trellis_of(07, 05);
    coop_error error;
    CPPUNIT_ASSERT(!coop_bcjr_create(&t, 0, false, &error));
    ASSERT_CONTAINS(error.message, "steps=0");
    CPPUNIT_ASSERT(!coop_interleaver_create(COOP_INTERLEAVER_RANDOM, 1 << 25, 1, 0, &error));
    ASSERT_CONTAINS(error.message, "33554432");
    CPPUNIT_ASSERT(coop_trellis_init(&t, 012, 05, &error));
    ASSERT_CONTAINS(error.message, "feedback=12");
    CPPUNIT_ASSERT(coop_trellis_init(&t, 07, 015, &error));
    ASSERT_CONTAINS(error.message, "feedforward=15");
}

COOP_TEST(the_bcjr_is_exact_at_any_length)
{
    for (const auto &[feedback, feedforward] : codes)
        for (const size_t steps : {5, 17, 256, 777})
            for (const int variant : {0, 1, 2, 3}) {
                const coop_trellis t = trellis_of(feedback, feedforward);
                const bool terminated = variant & 1;
                qa::bits bits = qa::random_bits(steps, variant), parity(steps);
                const size_t body = steps - t.memory;
                coop_trellis_terminate(&t,
                                       coop_trellis_encode(&t, bits.data(), parity.data(), body),
                                       &bits[body], &parity[body]);
                // Sure inputs with weak parity carry news across many windows.
                const qa::reals u = noisy_llrs(bits, variant & 2 ? 14 : 1, 1);
                const qa::reals p = noisy_llrs(parity, variant & 2 ? 0.1F : 2, 2);
                const auto expected =
                    plain_bcjr(t, {u.begin(), u.end()}, {p.begin(), p.end()}, terminated);
                qa::for_each_simd([&] {
                    coop_bcjr *bcjr = coop_bcjr_create(&t, steps, terminated, nullptr);
                    qa::reals out[2] = {qa::reals(steps, NAN), qa::reals(steps, INFINITY)};
                    coop_bcjr_decode(bcjr, out[0].data(), out[1].data(), out[0].data(), nullptr);
                    CPPUNIT_ASSERT(
                        std::isfinite(std::accumulate(out[0].begin(), out[0].end(), 0.)));
                    coop_bcjr_decode(bcjr, u.data(), p.data(), out[0].data(), out[1].data());
                    coop_bcjr_destroy(bcjr);
                    for (int i = 0; i < 2; i++)
                        for (size_t k = 0; k < steps; k++)
                            ASSERT_NEAR(std::clamp(expected[i][k], -30., 30.), out[i][k], 1e-3);
                });
            }
}

COOP_TEST(the_turbo_decoder_follows_the_plain_one)
{
    const coop_turbo_code turbo_codes[] = {
        {trellis_of(013, 015), 64, true, COOP_INTERLEAVER_RANDOM, 1},
        {trellis_of(013, 015), 4500, false, COOP_INTERLEAVER_CONTENTION_FREE, 2},
        {trellis_of(013, 006), 1001, true, COOP_INTERLEAVER_ODD_EVEN, 3},
        {trellis_of(023, 035), 1056, true, COOP_INTERLEAVER_CONTENTION_FREE, 4},
        {trellis_of(037, 021), 333, false, COOP_INTERLEAVER_S_RANDOM, 5}};
    for (const coop_turbo_code &code : turbo_codes) {
        const qa::reals codeword =
            noisy_llrs(turbo_encode(code, qa::random_bits(code.bits, 1)), 1.8F, 2);
        const doubles expected = plain_turbo(code, codeword, 3);
        qa::for_each_simd([&] {
            for (const coop_turbo_algorithm algorithm : algorithms) {
                turbo_decoder decoder(code, {algorithm, 3, false, 0.8});
                decoder.decode(codeword);
                double squares = 0;
                for (size_t k = 0; k < code.bits; k++) {
                    squares += std::pow(decoder.llrs[k] - expected[k], 2);
                    CPPUNIT_ASSERT_EQUAL(decoder.llrs[k] > 0, decoder.bits[k] == 1);
                }
                // Exact MAP differs only where windows meet, and 16 states remember for longer.
                const double allowed[] = {code.trellis.memory == 3 ? 0.002 : 0.02, 0.2, 1.6};
                ASSERT_NEAR(0, std::sqrt(squares / code.bits), allowed[algorithm]);
            }
        });
    }
}

COOP_TEST(turbo_decoding_survives_wild_inputs_and_stops_early)
{
    std::mt19937 random(1);
    for (int trial = 0; trial < 12; trial++) {
        const coop_turbo_code code = {trial % 3 ? trellis_of(013, 015) : trellis_of(023, 035),
                                      64 + random() % 2500, trial % 2 == 0,
                                      static_cast<coop_interleaver_kind>(trial / 2 % 4), 1};
        const qa::bits bits = qa::random_bits(code.bits, trial), coded = turbo_encode(code, bits);
        const qa::reals noisy = noisy_llrs(coded, 9, trial);
        qa::reals saturated, wild;
        for (const uint8_t bit : coded) {
            const float awkward[] = {NAN, INFINITY, -INFINITY, 3e38F, -1e9F, 0, 1e-42F};
            saturated.push_back(bit ? INFINITY : -INFINITY);
            wild.push_back(awkward[random() % 7]);
        }
        qa::for_each_simd([&] {
            for (const coop_turbo_algorithm algorithm : algorithms) {
                turbo_decoder decoder(code, {algorithm, 5, true, 0.8});
                decoder.decode(noisy);
                const qa::reals first = decoder.llrs;
                CPPUNIT_ASSERT(decoder.bits == bits);
                const coop_turbo_outcome clean = decoder.decode(saturated);
                CPPUNIT_ASSERT(clean.sure && clean.iterations == 1 && decoder.bits == bits);
                const coop_turbo_outcome blank = decoder.decode(qa::reals(coded.size()));
                CPPUNIT_ASSERT(!blank.sure && blank.iterations == 5);
                decoder.decode(wild);
                for (const float llr : decoder.llrs)
                    CPPUNIT_ASSERT(std::isfinite(llr));
                decoder.decode(noisy);
                CPPUNIT_ASSERT(decoder.llrs == first);
            }
        });
    }
}

COOP_TEST(interleavers_permute_and_keep_their_promises)
{
    for (int k = COOP_INTERLEAVER_RANDOM; k <= COOP_INTERLEAVER_CONTENTION_FREE; k++)
        for (const size_t length : {1, 2, 64, 1001, 1056, 1201, 12000, 12032}) {
            const auto kind = static_cast<coop_interleaver_kind>(k);
            std::vector<uint32_t> order = order_of(kind, length);
            size_t changed_parity = 0, near = 0, out_of_step = 0;
            for (size_t i = 0; i < length; i++) {
                changed_parity += (order[i] ^ i) & 1;
                for (size_t j = i + 1; j <= i + 40 && j < length; j++)
                    near += std::abs(int(order[i]) - int(order[j])) <= 40;
                out_of_step +=
                    order[(i + length / 32) % length] != (order[i] + length / 32) % length;
            }
            if (length >= 12000) {
                CPPUNIT_ASSERT_EQUAL(kind >= COOP_INTERLEAVER_S_RANDOM, near == 0);
                CPPUNIT_ASSERT_EQUAL(kind == COOP_INTERLEAVER_CONTENTION_FREE, out_of_step == 0);
            }
            if (length >= 64) {
                CPPUNIT_ASSERT_EQUAL(kind != COOP_INTERLEAVER_RANDOM, changed_parity == 0);
                CPPUNIT_ASSERT(order != order_of(kind, length, 2));
            }
            std::sort(order.begin(), order.end());
            for (size_t i = 0; i < length; i++)
                CPPUNIT_ASSERT_EQUAL(i, size_t{order[i]});
        }
}

COOP_TEST(deinterleaving_undoes_interleaving)
{
    coop_interleaver *mixer = coop_interleaver_create(COOP_INTERLEAVER_RANDOM, 99, 1, 0, nullptr);
    const qa::bits bits = qa::random_bits(99, 1);
    const qa::reals llrs = noisy_llrs(bits, 1, 1);
    qa::bits mixed_bits(99), same_bits(99);
    qa::reals mixed_llrs(99), same_llrs(99);
    coop_interleave_bits(mixer, bits.data(), mixed_bits.data());
    coop_deinterleave_bits(mixer, mixed_bits.data(), same_bits.data());
    coop_interleave_llrs(mixer, llrs.data(), mixed_llrs.data());
    coop_deinterleave_llrs(mixer, mixed_llrs.data(), same_llrs.data());
    for (size_t i = 0; i < 99; i++) {
        const uint32_t from = coop_interleaver_order(mixer)[i];
        CPPUNIT_ASSERT(mixed_bits[i] == bits[from] && mixed_llrs[i] == llrs[from]);
    }
    CPPUNIT_ASSERT(bits == same_bits && llrs == same_llrs);
    coop_interleaver_destroy(mixer);
}

COOP_TEST(the_crc_has_the_standard_check_value)
{
    const uint8_t text[] = "123456789";
    CPPUNIT_ASSERT_EQUAL(0xCBF43926U, coop_crc32(coop_crc32(0, text, 4), text + 4, 5));
    qa::bits bits(72 + COOP_CRC_BITS);
    for (size_t i = 0; i < 72; i++)
        bits[i] = text[i / 8] >> i % 8;
    CPPUNIT_ASSERT_EQUAL(0xCBF43926U,
                         coop_crc32_bits(coop_crc32_bits(0, bits.data(), 13), &bits[13], 59));
    coop_crc32_append(bits.data(), 72);
    CPPUNIT_ASSERT(coop_crc32_matches(bits.data(), 72));
    for (uint8_t &bit : bits) {
        bit ^= 1;
        CPPUNIT_ASSERT(!coop_crc32_matches(bits.data(), 72));
        bit ^= 1;
    }
}
