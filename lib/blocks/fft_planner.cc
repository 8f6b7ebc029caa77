// SPDX-License-Identifier: GPL-3.0-or-later
// Makes libcoop plan its transforms under gr-fft's lock, for as long as this library is loaded.
#include <coop/modem/ofdm.h>

#include <gnuradio/fft/fft.h>

namespace
{

__attribute__((constructor)) void share_planner()
{
    coop_fft_share_planner([] { gr::fft::planner::mutex().lock(); },
                           [] { gr::fft::planner::mutex().unlock(); });
}

__attribute__((destructor)) void leave_planner()
{
    coop_fft_share_planner(nullptr, nullptr);
}

} // namespace
