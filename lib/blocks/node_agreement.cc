// SPDX-License-Identifier: GPL-3.0-or-later
#include "node_agreement.h"

#include "wiring.h"

namespace gr::coop
{
namespace
{

std::set<std::string> parameters_of(const coop_node_class &node_class)
{
    std::set<std::string> names;
    for (const coop_node_part &part : node_class.parts) {
        const coop_param *param;
        for (size_t i = 0; part.table && (param = coop_param_at(part.table, part.parameters, i));
             i++)
            names.insert(param->name);
    }
    return names;
}

/// By the parameter's name.
using differences = std::map<std::string, std::string>;

differences compare(const node_block &block, const coop_node_class &own, const coop_node *node,
                    const node_block &sender, const coop_node_class &theirs)
{
    if (std::string(own.scheme) != theirs.scheme)
        return {{"scheme", fmt::format("its scheme is {}, but that of {} is {}", own.scheme,
                                       sender.alias(), theirs.scheme)}};
    const auto is_alike = [&](const std::string &name) {
        return block.get(name) == sender.get(name);
    };
    const bool counts_alike = is_alike("samples_per_symbol") && is_alike("symbol_rate");
    const std::set<std::string> offered = parameters_of(theirs);
    differences found;
    for (const std::string &name : parameters_of(own))
        if ((coop_node_must_agree(node, name.c_str()) || (name == "turnaround" && counts_alike)) &&
            offered.count(name) && !is_alike(name))
            found[name] = fmt::format("{0}={1}, but {2} has {0}={3}", name, block.get(name),
                                      sender.alias(), sender.get(name));
    return found;
}

} // namespace

std::optional<std::string> disagreement(const node_block &block, const coop_node_class &own,
                                        const coop_node *node)
{
    std::vector<std::pair<std::string, differences>> by_role;
    std::set<std::string> agreeing_roles;
    bool has_own_scheme = false;
    for (const gr::block *other : blocks_before(block)) {
        const auto *sender = dynamic_cast<const node_block *>(other);
        if (!sender)
            continue;
        const coop_node_class &theirs = *coop_node_class_find(sender->name().c_str(), nullptr);
        const differences found = compare(block, own, node, *sender, theirs);
        has_own_scheme |= !found.count("scheme");
        if (found.empty())
            agreeing_roles.insert(theirs.role);
        by_role.emplace_back(theirs.role, found);
    }
    // Beside a sender that agrees, another of its role is a neighbour and no mistake.
    differences all;
    for (const auto &[role, found] : by_role)
        if (!agreeing_roles.count(role) && !(has_own_scheme && found.count("scheme")))
            all.insert(found.begin(), found.end());
    std::string text;
    for (const auto &[name, sentence] : all)
        text += (text.empty() ? "" : "; ") + sentence;
    return text.empty() ? std::nullopt : std::optional(text);
}

} // namespace gr::coop
