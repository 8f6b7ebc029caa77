// SPDX-License-Identifier: GPL-3.0-or-later
#include "qa/support.h"

#include <coop/air/pieces.h>

#include <random>

namespace
{

using bytes = std::vector<uint8_t>;

bytes draw(std::mt19937 &random, size_t count)
{
    bytes drawn(count);
    for (uint8_t &byte : drawn)
        byte = uint8_t(random());
    return drawn;
}

std::vector<bytes> cut(const bytes &pdu, size_t room)
{
    std::vector<bytes> pieces(coop_pieces_count(pdu.size(), room), bytes(room));
    for (size_t i = 0; i < pieces.size(); i++)
        pieces[i].resize(coop_pieces_cut(pdu.data(), pdu.size(), room, i, pieces[i].data()));
    return pieces;
}

struct receiver {
    /// Takes a copy of the exact size, so that ASan sees any byte read beyond it.
    void add(const bytes &piece, uint32_t sequence)
    {
        const bytes exact(piece.begin(), piece.end());
        const coop_frame frame{0, false, 1, sequence, exact.data(), exact.size()};
        const uint8_t *pdu = nullptr;
        size_t length = 0;
        if (coop_joiner_add(joiner.get(), &frame, &pdu, &length) == COOP_JOIN_WHOLE)
            joined.emplace_back(pdu, pdu + length);
    }

    std::shared_ptr<coop_joiner> joiner{coop_joiner_create(nullptr), coop_joiner_destroy};
    std::vector<bytes> joined;
};

/// ({"id": 7, "v": #(1.0, ())} . #[1 2 3])
const bytes valid_pdu = {7, 9, 7,   2,  0, 2, 'i', 'd', 3, 0,  0,   0, 7, 9, 7, 2,
                         0, 1, 'v', 8,  0, 0, 0,   2,   4, 63, 240, 0, 0, 0, 0, 0,
                         0, 6, 6,   10, 0, 0, 0,   0,   3, 1,  0,   1, 2, 3};

bool is_taken(const bytes &pdu)
{
    const bytes exact(pdu.begin(), pdu.end());
    std::string strings;
    const auto read = [](void *all, const char *text, size_t length) {
        static_cast<std::string *>(all)->append(text, length);
    };
    return coop_pdu_check(exact.data(), exact.size(), read, &strings, nullptr) == COOP_OK;
}

} // namespace

COOP_TEST(exactly_the_pdus_whose_pieces_all_arrive_come_out)
{
    std::mt19937 random(1);
    receiver end;
    std::vector<bytes> expected;
    uint32_t sequence = UINT32_MAX - 500;
    for (int i = 0; i < 2000; i++) {
        const bytes pdu = draw(random, random() % 200);
        bool is_whole = true;
        for (const bytes &piece : cut(pdu, 16 + random() % 60)) {
            if (random() % 10 == 0)
                is_whole = false;
            else
                end.add(piece, sequence);
            sequence++;
        }
        if (is_whole)
            expected.push_back(pdu);
    }
    CPPUNIT_ASSERT(expected.size() > 1000 && expected.size() < 1800);
    CPPUNIT_ASSERT(end.joined == expected);
}

COOP_TEST(mixed_and_damaged_pieces_never_make_a_pdu_that_was_not_sent)
{
    std::mt19937 random(2);
    const std::vector<bytes> sent = {draw(random, 30), draw(random, 20), draw(random, 3), {}};
    std::vector<bytes> pieces;
    for (const bytes &pdu : sent)
        for (const bytes &piece : cut(pdu, 16))
            pieces.push_back(piece);
    receiver end;
    for (uint32_t sequence = 0; sequence < 50000; sequence++) {
        bytes piece = pieces[random() % pieces.size()];
        if (random() % 4 == 0)
            piece[random() % piece.size()] ^= 1 << random() % 8;
        if (random() % 4 == 0)
            piece.resize(random() % 17);
        end.add(piece, sequence);
    }
    CPPUNIT_ASSERT_GREATER(size_t(5000), end.joined.size());
    for (const bytes &pdu : end.joined)
        CPPUNIT_ASSERT(std::find(sent.begin(), sent.end(), pdu) != sent.end());
}

COOP_TEST(a_pdu_past_the_limit_is_dropped_and_the_next_arrives)
{
    receiver end;
    uint32_t sequence = 0;
    for (const size_t length : {COOP_PDU_MAX_BYTES + 1, COOP_PDU_MAX_BYTES + 0})
        for (const bytes &piece : cut(bytes(length, 5), 8000))
            end.add(piece, sequence++);
    CPPUNIT_ASSERT(end.joined == std::vector<bytes>{bytes(COOP_PDU_MAX_BYTES, 5)});
}

COOP_TEST(the_pdu_check_reads_nothing_beyond_its_bytes_and_takes_only_one_length)
{
    CPPUNIT_ASSERT(is_taken(valid_pdu));
    std::mt19937 random(3);
    int taken = 0;
    for (int i = 0; i < 50000; i++) {
        bytes pdu = valid_pdu;
        for (unsigned changes = 1 + random() % 4; changes > 0; changes--)
            pdu[random() % pdu.size()] = uint8_t(random() % 2 ? random() % 15 : random());
        if (!is_taken(pdu))
            continue;
        taken++;
        pdu.resize(random() % 2 ? pdu.size() + 1 : random() % pdu.size());
        CPPUNIT_ASSERT(!is_taken(pdu));
    }
    CPPUNIT_ASSERT(taken > 1000 && taken < 25000);
    // Vectors of 2^32 - 1 values and of as many 16-byte items.
    CPPUNIT_ASSERT(!is_taken({7, 8, 255, 255, 255, 255, 6, 10, 0, 0, 0, 0, 0, 0}));
    CPPUNIT_ASSERT(!is_taken({7, 6, 10, 11, 255, 255, 255, 255, 0}));
}
