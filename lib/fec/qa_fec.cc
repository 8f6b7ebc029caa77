// SPDX-License-Identifier: GPL-3.0-or-later
#include "fec/shuffle.h"
#include "qa/support.h"

#include <coop/fec.h>
#include <coop/transfer.h>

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
                                           COOP_TURBO_MAX_LOG, COOP_TURBO_MAX_LOG_8BIT};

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
    // The series of (D + D^2) / (1 + D + D^3), by long division modulo 2.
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
                const double allowed[] = {code.trellis.memory == 3 ? 0.002 : 0.02, 0.2, 1.6, 1.8};
                ASSERT_NEAR(0, std::sqrt(squares / code.bits), allowed[algorithm]);
            }
        });
    }
}

COOP_TEST(the_integer_decoders_give_the_same_llrs_on_every_instruction_set)
{
    const coop_turbo_code code = {trellis_of(013, 015), 4500, true, COOP_INTERLEAVER_RANDOM, 1};
    // Too noisy to converge, so that the least difference would grow.
    const qa::reals codeword = noisy_llrs(turbo_encode(code, qa::random_bits(code.bits, 1)), 1, 2);
    for (const coop_turbo_algorithm algorithm : {algorithms[1], algorithms[2], algorithms[3]}) {
        qa::reals first;
        qa::for_each_simd([&] {
            turbo_decoder decoder(code, {algorithm, 8, false, 0.8});
            CPPUNIT_ASSERT(!decoder.decode(codeword).sure);
            if (first.empty())
                first = decoder.llrs;
            CPPUNIT_ASSERT(decoder.llrs == first);
        });
    }
}

COOP_TEST(eight_bits_equal_sixteen_where_nothing_is_rounded)
{
    // Windows of even and odd length, with and without padding, in one block and in several.
    for (const size_t bits : {1024, 1056, 1101, 8031})
        for (const auto kind : {COOP_INTERLEAVER_RANDOM, COOP_INTERLEAVER_CONTENTION_FREE}) {
            const coop_turbo_code code = {trellis_of(013, 015), bits, false, kind, 1};
            qa::reals codeword = noisy_llrs(turbo_encode(code, qa::random_bits(bits, 1)), 2, 2);
            for (float &llr : codeword)
                llr = std::round(4 * std::clamp(llr, -4.0F, 4.0F)) / 4;
            // With no extrinsic values until the last pass, the windows' borders settle exactly.
            turbo_decoder wide(code, {COOP_TURBO_MAX_LOG, 8, false, 1e-3});
            wide.decode(codeword);
            qa::for_each_simd([&] {
                turbo_decoder narrow(code, {COOP_TURBO_MAX_LOG_8BIT, 8, false, 1e-3});
                narrow.decode(codeword);
                for (size_t k = 0; k < bits; k++)
                    CPPUNIT_ASSERT_EQUAL(wide.llrs[k], narrow.llrs[k]);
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

COOP_TEST(a_shuffle_moves_items_as_its_order_says)
{
    // Every size of the network's middle, with one and two levels around it, and both its limits.
    for (const size_t count : {1, 511, 512, 1024, 1537, 3000, 4096, 6000, 8000, 12000, 16384, 24576,
                               32000, 65536, 65537}) {
        const std::vector<uint32_t> order = order_of(COOP_INTERLEAVER_RANDOM, count);
        for (const size_t size : {1, 2, 4}) {
            qa::bits in(coop_shuffle_room(count, size) * size), expected(count * size);
            std::generate(in.begin(), in.end(), std::mt19937(count));
            for (size_t i = 0; i < count; i++)
                std::copy_n(&in[order[i] * size], size, &expected[i * size]);
            qa::for_each_simd([&] {
                qa::bits out(in.size()), back(in.size());
                coop_shuffle *shuffle = coop_shuffle_create(order.data(), count, size, nullptr);
                coop_shuffle_run(shuffle, false, in.data(), out.data());
                coop_shuffle_run(shuffle, true, out.data(), back.data());
                coop_shuffle_destroy(shuffle);
                CPPUNIT_ASSERT(std::equal(expected.begin(), expected.end(), out.begin()));
                CPPUNIT_ASSERT(std::equal(&in[0], &in[0] + count * size, back.begin()));
            });
        }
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

// The check value of CRC-32. In Python: hex(zlib.crc32(b"123456789")).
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

COOP_TEST(any_repair_frames_mend_as_many_losses_and_too_few_change_nothing)
{
    std::mt19937 draw(1);
    int short_of_rank = 0;
    for (int trial = 0; trial < 300; trial++) {
        const size_t frames = 1 + draw() % (trial % 10 ? 20 : 256), size = 16 + draw() % 90;
        const size_t lost = 1 + draw() % frames, count = lost - 1 + draw() % 4;
        qa::bits data(frames * size), repair(count * size + 1), present(frames, 1);
        std::generate(data.begin(), data.end(), std::ref(draw));
        std::vector<uint32_t> keys(count + 1);
        for (size_t i = 0; i < count; i++) {
            keys[i] = draw() & 0xFFFF1FFF;
            CPPUNIT_ASSERT_EQUAL(COOP_OK, coop_repair_encode(data.data(), frames, size,
                                                             keys[i] >> 16, keys[i] & 0xFFFF, 1,
                                                             &repair[i * size], nullptr));
        }
        std::fill_n(present.begin(), lost, 0);
        std::shuffle(present.begin(), present.end(), draw);
        qa::bits holed = data;
        for (size_t i = 0; i < holed.size(); i++)
            holed[i] = present[i / size] ? data[i] : 0xEE;
        qa::bits mended = holed;
        const bool is_mended = coop_repair_mend(mended.data(), present.data(), frames, size,
                                                repair.data(), keys.data(), count, nullptr);
        CPPUNIT_ASSERT(mended == (is_mended ? data : holed));
        CPPUNIT_ASSERT(count == lost || is_mended == (count > lost));
        short_of_rank += count == lost && !is_mended;
    }
    CPPUNIT_ASSERT_LESS(4, short_of_rank);
}

COOP_TEST(the_stripes_of_a_file_cover_it_once_and_are_alike)
{
    for (const uint64_t frames : {1, 16384, 16385, 1000003}) {
        const uint32_t first = coop_stripe_of_file(512 * frames - 7, 512, 0).frames;
        uint32_t next = 0;
        for (coop_stripe s; (s = coop_stripe_of_file(512 * frames - 7, 512, next)).frames;) {
            CPPUNIT_ASSERT(s.first == next && s.frames <= first && s.frames + 1 >= first);
            next += s.frames;
            CPPUNIT_ASSERT_EQUAL(s.first, coop_stripe_of_file(512 * frames, 512, next - 1).first);
        }
        CPPUNIT_ASSERT(next == frames && first <= 16384);
    }
}

/// Most get a right checksum, or the parser would never look further. Each has a buffer of its
/// exact size, for the sanitizers.
COOP_TEST(a_fuzzed_description_is_refused_or_packs_to_the_same_bytes)
{
    std::mt19937_64 draw(1);
    int accepted = 0;
    for (int trial = 0; trial < 100000; trial++) {
        coop_description sent{int(draw() % 3), 0, 0, draw() >> draw() % 64}, parsed{};
        sent.name_length = draw() % (COOP_DESCRIPTION_MAX_NAME + 1);
        qa::bits room(COOP_DESCRIPTION_MAX_BYTES);
        const size_t size = coop_description_pack(&sent, room.data());
        for (int changes = int(draw() % 4); changes > 0; changes--)
            room[draw() % 24] = uint8_t(draw() >> (56 + draw() % 8));
        const uint32_t crc = coop_crc32(0, room.data(), size - 4);
        for (size_t i = 0; i < 4 && trial % 8; i++)
            room[size - 4 + i] = uint8_t(crc >> 8 * i);
        const qa::bits heard(room.begin(),
                             room.begin() + (trial % 3 ? size : draw() % room.size()));
        const size_t frame_bytes = draw() % 8100;
        if (!coop_description_parse(heard.data(), heard.size(), frame_bytes, &parsed))
            continue;
        accepted++;
        CPPUNIT_ASSERT_EQUAL(size, coop_description_pack(&parsed, room.data()));
        CPPUNIT_ASSERT(std::equal(room.begin(), room.begin() + size, heard.begin()));
        CPPUNIT_ASSERT_LESSEQUAL(coop_stripe_limit(frame_bytes),
                                 coop_stripe_of_file(parsed.length, frame_bytes, draw()).frames);
    }
    CPPUNIT_ASSERT(accepted > 5000 && accepted < 50000);
}
