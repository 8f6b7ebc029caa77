// SPDX-License-Identifier: GPL-3.0-or-later
%{
#include <coop/channel.h>
%}
%coop_config(coop_channel_config, coop_channel_table)
// Python has these as the stages noise_source and fading_source.
%rename("$ignore", regextarget=1) "^coop_(noise|fader)_(create|reset|destroy|retune|generate)$";
%ignore coop_channel_with;
%include <coop/channel.h>
