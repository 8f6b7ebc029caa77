// SPDX-License-Identifier: GPL-3.0-or-later
%define DOCUMENTATION
"libcoop without its coop_ prefix. A configuration is a dict, and errors are exceptions."
%enddef
%module(docstring=DOCUMENTATION) core

%include "typemaps_coop.i"
%include "framework.i"
%include "channel.i"
// CMake lists the other .i files of this folder, and then those of the schemes.
%include "modules.i"
