#include "certify/drat_reader.hpp"

#include <gtest/gtest.h>

#include "base/text.hpp"

namespace tutti::certify {
namespace {

/// The steps as text, or the error.
std::string steps_read(std::string_view bytes, std::size_t buffer_size) {
    const std::unique_ptr<ByteSource> source = open_memory(std::string(bytes));
    DratReader reader(*source, "p", buffer_size);
    std::string text;
    try {
        for (ProofStep step; reader.next(step); text += ';') {
            text += step.deletion ? 'd' : 'a';
            for (const int literal : step.literals) text += concat(' ', literal);
        }
    } catch (const MalformedProof& error) {
        return error.what();
    }
    return text;
}

void expect_steps(std::string_view bytes, std::string_view expected) {
    for (const std::size_t buffer_size : {1U, 3U, 4096U})
        EXPECT_EQ(steps_read(bytes, buffer_size), expected);
}

using namespace std::string_view_literals;

TEST(DratReader, ReadsTextInAnyLayout) {
    expect_steps("", "");
    expect_steps("1 -2 0\nd 1 -2 0\n0\n", "a 1 -2;d 1 -2;a;");
    expect_steps("c 1 0\r\n  1\t-2\r\nc d\n 0 d\n3 0 0", "a 1 -2;d 3;a;");
    expect_steps("c first\r1 -2 0c why\rC next\rd 1 -2 0\r0\r", "a 1 -2;d 1 -2;a;");
    expect_steps("d 2147483647 -2147483647 0", "d 2147483647 -2147483647;");
}

TEST(DratReader, ReadsTheBinaryExampleOfTheFormat) {
    expect_steps("\x64\x7f\x83\x80\x01\x00\x61\x82\x02\xff\x7f\x00"sv, "d -63 -8193;a 129 -8191;");
    expect_steps("a\xff\xff\xff\xff\x0f\0"sv, "a -2147483647;");
}

TEST(DratReader, TellsABinaryDeletionFromOneInText) {
    expect_steps("d 1 0\0"sv, "d 16 -24 16 24;");
    expect_steps("d 1 0", "d 1;");
}

TEST(DratReader, NamesThePlaceAndCauseOfAFaultInText) {
    expect_steps("1 0\n\n2 3", "p:3: step 2: the proof ends inside this step: it is truncated");
    expect_steps("1 0\nd", "p:2: step 2: the proof ends inside this step: it is truncated");
    expect_steps("1\n2x 0\n", "p:2: step 1: '2x' is not a literal");
    expect_steps("c x\r1 0\r\n\r2x 0\r", "p:4: step 2: '2x' is not a literal");
    expect_steps("1 - 2 0\n", "p:1: step 1: '-' is not a literal");
    expect_steps("-0\n", "p:1: step 1: '-0' is not a literal");
    expect_steps("1 0\ndel 1 0\n", "p:2: step 2: 'del' is not a literal");
    expect_steps("2147483648 0\n", "p:1: step 1: '2147483648' is not a literal");
    expect_steps("p cnf 1 1\n",
                 "p:1: step 1: this is the header of a formula, and not a step of a proof");
}

TEST(DratReader, NamesThePlaceAndCauseOfAFaultInBinary) {
    expect_steps("a\2\0a\x82"sv,
                 "p: step 2 at byte 3: the proof ends inside this step: it is truncated");
    expect_steps("a\2\0x"sv, "p: step 2 at byte 3: a binary step begins with 'a' or 'd', not 'x'");
    expect_steps("a\1\0"sv, "p: step 1 at byte 0: -0 is not a literal");
    expect_steps("a\x80\0"sv, "p: step 1 at byte 0: a zero byte stands inside a literal");
    expect_steps("a\xff\xff\xff\xff\x10\0"sv,
                 "p: step 1 at byte 0: a literal does not fit into 32 bits");
}

}  // namespace
}  // namespace tutti::certify
