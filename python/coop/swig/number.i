// SPDX-License-Identifier: GPL-3.0-or-later
%{
#include <coop/core/number.h>
%}
%include <coop/core/number.h>
