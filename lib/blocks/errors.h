// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <coop/core/base.h>

#include <new>
#include <stdexcept>

namespace gr::coop
{

inline void throw_if_failed(const coop_error &error)
{
    if (error.status == COOP_BAD_PARAMETER)
        throw std::invalid_argument(error.message);
    if (error.status == COOP_NO_MEMORY)
        throw std::bad_alloc();
    if (error.status != COOP_OK)
        throw std::runtime_error(error.message);
}

} // namespace gr::coop
