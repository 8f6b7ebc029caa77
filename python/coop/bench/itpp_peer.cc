// SPDX-License-Identifier: GPL-3.0-or-later
// IT++ as a benchmark peer. Each function returns how many items it made, or 0 if they were wrong.
#include <itpp/itcomm.h>

namespace
{

constexpr int samples = 4096;

/// The code of turbo_peers.py: two codes 13/15, 12000 bits, four iterations.
class turbo_frame
{
public:
    explicit turbo_frame(const char *metric) : bits(itpp::randb(frame_bits))
    {
        const itpp::ivec polynomials("11 13");
        codec.set_parameters(polynomials, polynomials, 4, itpp::sort_index(itpp::randu(frame_bits)),
                             4, metric);
        codec.set_awgn_channel_parameters(1, 2 * noise_variance);
        itpp::bvec coded;
        codec.encode(bits, coded);
        received = itpp::BPSK().modulate_bits(coded);
        received += std::sqrt(noise_variance) * itpp::randn(received.size());
    }

    double decode(long repeats)
    {
        itpp::bvec decided;
        for (long i = 0; i < repeats; i++)
            codec.decode(received, decided);
        return decided == bits ? static_cast<double>(repeats) * frame_bits : 0;
    }

private:
    static constexpr int frame_bits = 12000;
    static constexpr double noise_variance = 0.5;
    itpp::Turbo_Codec codec;
    itpp::bvec bits;
    itpp::vec received;
};

} // namespace

extern "C" double itpp_noise(long repeats)
{
    itpp::Complex_Normal_RNG generator;
    itpp::cvec noise;
    for (long i = 0; i < repeats; i++)
        generator.sample_vector(samples, noise);
    return static_cast<double>(repeats) * noise.size();
}

extern "C" double itpp_jakes(long repeats)
{
    static itpp::FIR_Fading_Generator generator(0.01);
    itpp::cvec gains;
    for (long i = 0; i < repeats; i++)
        generator.generate(samples, gains);
    return static_cast<double>(repeats) * gains.size();
}

extern "C" double itpp_turbo_max_log(long repeats)
{
    static turbo_frame frame("LOGMAX");
    return frame.decode(repeats);
}

extern "C" double itpp_turbo_map(long repeats)
{
    static turbo_frame frame("MAP");
    return frame.decode(repeats);
}
