// SPDX-License-Identifier: GPL-3.0-or-later
// Values as the text that blocks take, whatever the locale. Companion's C++ output uses it.
#pragma once

#include <locale>
#include <sstream>
#include <string>
#include <vector>

namespace gr::coop
{

template <typename Value> std::string as_text(const Value &value)
{
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.precision(17);
    text << std::boolalpha << value;
    return text.str();
}

template <typename Value> std::string as_text(const std::vector<Value> &values)
{
    std::string text;
    for (const Value &value : values)
        text += (text.empty() ? "" : ",") + as_text(value);
    return text;
}

} // namespace gr::coop
