// SPDX-License-Identifier: GPL-3.0-or-later
// A stage that is a code of rate 1/2, as definitions for the blocks of gr-fec. Link
// gnuradio::gnuradio-fec too.
#pragma once

#include <gnuradio/fec/generic_decoder.h>
#include <gnuradio/fec/generic_encoder.h>

#include <map>
#include <string>

namespace gr::coop
{

/// `stage` is such as "ttchm_encoder". Throws std::invalid_argument for it or a bad parameter.
fec::generic_encoder::sptr
make_fec_encoder(const std::string &stage,
                 const std::map<std::string, std::string> &parameters = {});

/// The same for "ttchm_decoder". `rescale` is on unless given: gr-fec's soft bits have no scale.
fec::generic_decoder::sptr
make_fec_decoder(const std::string &stage,
                 const std::map<std::string, std::string> &parameters = {});

} // namespace gr::coop
