// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/difference.h"

#include "air/node_parts.h"

#include <stdio.h>
#include <string.h>

static int last_value(const coop_param *param)
{
    if (param->type != COOP_CHOICE)
        return (int)param->max;
    int last = 0;
    for (const char *c = param->choices; *c; c++)
        last += *c == '|';
    return last;
}

static void try_values(coop_node *node, const coop_param *param, void *config,
                       coop_difference_test *test, const void *context, char *text)
{
    int *value = (int *)((char *)config + param->offset);
    const int ours = *value, last = last_value(param);
    int count = 0;
    coop_text least = {{0}}, most = {{0}};
    for (*value = param->type == COOP_CHOICE ? 0 : (int)param->min; *value <= last; ++*value)
        if (*value != ours && test(node, context))
            *(count++ ? &most : &least) = coop_param_get(param, config);
    *value = ours;
    if (count == 0)
        return;
    const size_t used = strlen(text);
    snprintf(text + used, COOP_NODE_DIAGNOSIS_SIZE - used,
             "%s%s is %.20s%s%.20s there and %.20s here",
             used ? ", or " : "another node has other settings: ", param->name, least.text,
             count > 2    ? " to "
             : count == 2 ? " or "
                          : "",
             most.text, coop_param_get(param, config).text);
}

bool coop_difference_find(coop_node *node, const char *names, coop_difference_test *test,
                          const void *context, char *text)
{
    text[0] = 0;
    for (const char *rest = names; *rest; rest += strspn(rest, " ")) {
        char name[32];
        const int length = (int)strcspn(rest, " ");
        snprintf(name, sizeof name, "%.*s", length, rest);
        rest += length;
        int part;
        const coop_param *param =
            coop_parts_find(coop_node_class_of(node)->parts, name, &part, NULL);
        if (param)
            try_values(node, param, coop_node_edit_config(node, part), test, context, text);
    }
    return text[0] != 0;
}

void coop_difference_of_scheme(const coop_node *node, int scheme, char *text)
{
    static const char *const names[] = {COOP_AIR_SCHEME_NAMES};
    const bool is_known = scheme > 0 && scheme < (int)COOP_COUNT(names);
    snprintf(text, COOP_NODE_DIAGNOSIS_SIZE,
             "another node has other settings: the scheme is %s there and %s here",
             is_known ? names[scheme] : "an unknown one", coop_node_class_of(node)->scheme);
}
