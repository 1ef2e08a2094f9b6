#include "io/encoding.hpp"

#include <algorithm>
#include <array>

namespace tutti {
namespace {

using namespace std::string_view_literals;

struct Encoding {
    std::string_view name;
    std::string_view mark;
    std::size_t width;
    std::size_t low_byte;  // where in a code unit an ASCII character stands
};

// UTF-32 comes first, because its mark begins like that of UTF-16.
constexpr std::array encodings{
    Encoding{"UTF-32", "\xff\xfe\0\0"sv, 4, 0},
    Encoding{"UTF-32", "\0\0\xfe\xff"sv, 4, 3},
    Encoding{"UTF-16", "\xff\xfe"sv, 2, 0},
    Encoding{"UTF-16", "\xfe\xff"sv, 2, 1},
    Encoding{"UTF-8 with a byte-order mark", "\xef\xbb\xbf"sv, 1, 0},
};

/// The ASCII character that a code unit stands for, or `?`.
char narrow(std::string_view unit, const Encoding& encoding) {
    const auto zeros = static_cast<std::size_t>(std::count(unit.begin(), unit.end(), '\0'));
    const char low = unit[encoding.low_byte];
    return zeros == encoding.width - 1 && low != '\0' && (low & 0x80) == 0 ? low : '?';
}

/// Whether text without a mark begins with wide ASCII characters, which no narrow file does.
bool looks_like(std::string_view start, const Encoding& encoding) {
    const std::size_t width = encoding.width;
    return width > 1 && start.size() >= 2 * width &&
           narrow(start.substr(0, width), encoding) != '?' &&
           narrow(start.substr(width, width), encoding) != '?';
}

class Narrower final : public ByteSource {
public:
    Narrower(std::unique_ptr<ByteSource> wide, const Encoding& encoding)
        : wide_(std::move(wide)), encoding_(encoding) {}

private:
    std::size_t produce(std::span<char> into) override {
        const std::size_t width = encoding_.width;
        const std::string_view units =
            wide_->peek(std::min<std::size_t>(into.size(), 16384) * width);
        if (units.size() % width != 0) throw SourceError("truncated in the middle of a character");
        const std::size_t count = units.size() / width;
        for (std::size_t i = 0; i < count; ++i)
            into[i] = narrow(units.substr(i * width, width), encoding_);
        wide_->skip_peeked(units.size());
        return count;
    }

    std::unique_ptr<ByteSource> wide_;
    const Encoding& encoding_;
};

}  // namespace

std::unique_ptr<ByteSource> narrowed(std::unique_ptr<ByteSource> source, std::string& encoding) {
    const std::string start(source->peek(8));
    for (const Encoding& candidate : encodings) {
        if (start.starts_with(candidate.mark)) source->skip_peeked(candidate.mark.size());
        else if (!looks_like(start, candidate)) continue;
        encoding = candidate.name;
        if (candidate.width == 1) break;
        return std::make_unique<Narrower>(std::move(source), candidate);
    }
    return source;
}

}  // namespace tutti
