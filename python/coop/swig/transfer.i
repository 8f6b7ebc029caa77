// SPDX-License-Identifier: GPL-3.0-or-later
// Python passes arrays of bytes, whose sizes are checked here.
%{
#include <coop/transfer.h>

static coop_status refuse_sizes(coop_error *error)
{
    *error = (coop_error){COOP_BAD_PARAMETER, "the sizes of the arrays do not agree"};
    return error->status;
}
%}
%rename("$ignore", regextarget=1) "^coop_(repair_(encode|mend)|description_(pack|parse))$";
%ignore coop_description::digest;
%ignore coop_description::name;
%ignore coop_description::name_length;
%include <coop/transfer.h>

%coop_array(uint8_t, NPY_UINT8)
%coop_array(uint32_t, NPY_UINT32)
%apply (const uint8_t *IN, size_t COUNT) {
    (const uint8_t *stripe, size_t stripe_size), (const uint8_t *present, size_t frames),
    (const uint8_t *heard, size_t heard_size), (const uint8_t *digest, size_t digest_size),
    (const uint8_t *file_name, size_t name_size)};
%apply (uint8_t *OUT, size_t COUNT) { (uint8_t *filled, size_t filled_size) };
%apply (const uint32_t *IN, size_t COUNT) { (const uint32_t *keys, size_t key_count) };
%nothread pack_description;
%nothread parse_description;

%inline %{
coop_status encode_stripe(const uint8_t *stripe, size_t stripe_size, size_t frame_bytes,
                          uint16_t session, size_t first_row, uint8_t *filled, size_t filled_size,
                          coop_error *error)
{
    const size_t frames = frame_bytes ? stripe_size / frame_bytes : 0;
    const size_t row_size = coop_stripe_make(0, frames).groups * frame_bytes;
    if (row_size == 0 || stripe_size % frame_bytes || filled_size % row_size)
        return refuse_sizes(error);
    return coop_repair_encode(stripe, frames, frame_bytes, session, first_row,
                              filled_size / row_size, filled, error);
}

bool mend_group(uint8_t *filled, size_t filled_size, const uint8_t *present, size_t frames,
                const uint8_t *heard, size_t heard_size, const uint32_t *keys, size_t key_count,
                coop_error *error)
{
    if (frames == 0 || filled_size % frames || heard_size != filled_size / frames * key_count)
        return refuse_sizes(error) == COOP_OK;
    return coop_repair_mend(filled, present, frames, filled_size / frames, heard, keys, key_count,
                            error);
}

PyObject *pack_description(int kind, uint32_t first, uint32_t stripe_bytes, uint64_t length,
                           const uint8_t *digest, size_t digest_size, const uint8_t *file_name,
                           size_t name_size)
{
    coop_description d = {kind, first, stripe_bytes, length};
    d.name_length = name_size < sizeof d.name ? name_size : sizeof d.name;
    memcpy(d.digest, digest, digest_size < sizeof d.digest ? digest_size : sizeof d.digest);
    memcpy(d.name, file_name, d.name_length);
    uint8_t bytes[COOP_DESCRIPTION_MAX_BYTES];
    return PyBytes_FromStringAndSize((char *)bytes, coop_description_pack(&d, bytes));
}

PyObject *parse_description(const uint8_t *heard, size_t heard_size, size_t frame_bytes)
{
    coop_description d;
    if (!coop_description_parse(heard, heard_size, frame_bytes, &d))
        Py_RETURN_NONE;
    const size_t digest_size = d.kind == COOP_DESCRIBES_STRIPE ? 0 : sizeof d.digest;
    return Py_BuildValue("iIIKNN", d.kind, d.first, d.stripe_bytes, (unsigned long long)d.length,
                         PyBytes_FromStringAndSize((char *)d.digest, digest_size),
                         PyBytes_FromStringAndSize((char *)d.name, d.name_length));
}
%}
