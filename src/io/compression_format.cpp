#include "io/compression_format.hpp"

#include <array>

#include "base/text.hpp"
#include "io/byte_source.hpp"

namespace tutti {
namespace {

using namespace std::string_view_literals;

struct Signature {
    std::string_view name;
    std::string_view magic;
    std::optional<Compression> format;  // nothing if it cannot be unpacked
};

// Those that can be unpacked are in the order of `Compression`.
constexpr std::array signatures{
    Signature{"gzip", "\x1f\x8b", Compression::gzip},
    Signature{"xz", "\xfd\x37zXZ\0"sv, Compression::xz},
    Signature{"lzma", "\x5d\0\0"sv, Compression::lzma},  // with the default properties
    Signature{"bzip2", "BZh", Compression::bzip2},
    Signature{"zstd", "\x28\xb5\x2f\xfd", Compression::zstd},
    Signature{"zip", "PK\x03\x04", {}},
    Signature{"7z", "7z\xbc\xaf", {}},
    Signature{"compress (.Z)", "\x1f\x9d", {}},
    Signature{"lzip", "LZIP", {}},
    Signature{"lz4", "\x04\x22\x4d\x18", {}},
};

/// zstd has sixteen magic numbers for frames that a decoder passes over.
bool is_skippable_frame(std::string_view start) {
    return start.size() >= 4 && (start[0] & 0xf0) == 0x50 && start.substr(1, 3) == "\x2a\x4d\x18";
}

/// lzma has no magic number. It begins with a byte of properties, four of dictionary size, eight of
/// unpacked size, and the range coder's zero. The size is unknown or less than a terabyte, and no
/// text has such bytes there, however wide its characters. Zeros alone are what a crash leaves of a
/// file.
bool is_lzma_header(std::string_view start) {
    constexpr unsigned properties = 9 * 5 * 5;
    if (start.size() < signature_size || static_cast<unsigned char>(start[0]) >= properties ||
        start.find_first_not_of('\0') == std::string_view::npos)
        return false;
    return start.substr(5, 9) == "\xff\xff\xff\xff\xff\xff\xff\xff\0"sv ||
           start.substr(10, 4) == "\0\0\0\0"sv;
}

const Signature& signature_of(Compression format) {
    return signatures.at(static_cast<std::size_t>(format));
}

}  // namespace

std::optional<Compression> compression_of(std::string_view start) {
    for (const Signature& signature : signatures) {
        if (!start.starts_with(signature.magic)) continue;
        if (signature.format) return signature.format;
        throw SourceError(concat("this is packed with ", signature.name,
                                 ": unpack it, or use gzip, xz, bzip2 or zstd"));
    }
    if (is_skippable_frame(start)) return Compression::zstd;
    if (is_lzma_header(start)) return Compression::lzma;
    return std::nullopt;
}

bool is_cut_signature(std::string_view bytes, Compression format) {
    return signature_of(format).magic.starts_with(bytes);
}

std::string_view name_of(Compression format) { return signature_of(format).name; }

}  // namespace tutti
