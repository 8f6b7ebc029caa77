// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "errors.h"

#include <coop/core.h>

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace gr::coop
{

using stage_ptr = std::unique_ptr<coop_stage, decltype(&coop_stage_destroy)>;

inline stage_ptr make_stage(const std::string &name,
                            const std::map<std::string, std::string> &parameters)
{
    std::vector<coop_setting> list;
    list.reserve(parameters.size());
    for (const auto &[parameter, value] : parameters)
        list.push_back({parameter.c_str(), value.c_str()});
    coop_error error{};
    const coop_stage_class *stage_class = coop_stage_class_find(name.c_str(), &error);
    throw_if_failed(error);
    stage_ptr created(coop_stage_create_with(stage_class, list.data(), list.size(), &error),
                      coop_stage_destroy);
    throw_if_failed(error);
    return created;
}

} // namespace gr::coop
