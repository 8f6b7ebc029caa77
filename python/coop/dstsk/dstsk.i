// SPDX-License-Identifier: GPL-3.0-or-later
%{
#include <coop/dstsk.h>
%}
%coop_config(coop_dstsk_config, coop_dstsk_stage_table)
%coop_config(coop_dstsk_search_config, coop_dstsk_search_table)
%coop_object(coop_dstsk_exit)
%newobject coop_dstsk_exit_create;
%apply (double *OUT, size_t COUNT) { (double *steps, size_t count) };
%apply (coop_complex *OUT, size_t COUNT) { (coop_complex *entries, size_t count) };

// Python gets its codebooks from libcoop, so that each has passed the check.
%nodefaultctor coop_dstsk_codebook;
%immutable coop_dstsk_codebook::slots;
%immutable coop_dstsk_codebook::dispersions;
%immutable coop_dstsk_codebook::psk;
%ignore coop_dstsk_codebook::matrix;
// These take bare arrays; Python has them as stages.
%ignore coop_dstsk_codeword;
%ignore coop_dstsk_modulate;
%rename("$ignore", regextarget=1) "^coop_msdsd_(create|destroy|retune|load|detect|effort_of)$";
%ignore coop_dstsk_link_gains;
%ignore coop_dstsk_gains;

%include <coop/dstsk/config.h>
%include <coop/dstsk/codebook.h>
%include <coop/dstsk/msdsd.h>
%include <coop/dstsk/exit.h>

%inline %{
/// Fills `entries` with the matrices, row by row, as far as it reaches.
void coop_dstsk_matrices_of(const coop_dstsk_codebook *book, coop_complex *entries, size_t count)
{
    const size_t size = book->slots * book->slots;
    for (size_t i = 0; i < count && i < book->dispersions * size; i++)
        entries[i] = book->matrix[i / size][i % size];
}
%}
